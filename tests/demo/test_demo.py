import re
from html import unescape
from urllib.parse import urljoin, urlsplit

import pytest
from django.apps import apps

from apps.accounts.access import Access
from apps.accounts.models import LogEntry, User
from apps.demo.services import demo_load, demo_remove
from apps.reviews import packages
from apps.reviews.baselines import faults
from apps.reviews.models import Baseline
from tests.cast import run_jobs


def shape(url):
    """Addresses of one shape lead to the same page about different records."""
    parts = urlsplit(url)
    return re.sub(r"\d+", "0", parts.path), re.sub(r"(?<!export)=[^&]*", "", parts.query)


def test_every_link_that_a_role_is_shown_leads_somewhere(db, client):
    accounts = demo_load()
    run_jobs()
    seen = set()
    for name in accounts:
        client.force_login(User.objects.get(username=name))
        # Help, calculators, sorting and exports work alike for every role, so once is enough.
        alike = {each for each in seen if re.search("^/(help|calc|api)|sort|export=", " ".join(each))}
        waiting, seen = [("/", "")], set(alike)
        while waiting:
            url, origin = waiting.pop()
            response = client.get(url, follow=True)
            assert response.status_code == 200, f"{name}: {url}, linked from {origin}"
            if "html" not in response["Content-Type"]:
                continue
            text = re.sub(r"<script.*?</script>|<pre.*?</pre>|<[^>]+>", " ", response.text, flags=re.S)
            assert not re.search(r"\d\.\d{9}|\bnan\b|\binf\b", text), url
            for link in re.findall(r'(?:href|<img[^>]* src)="([^"#]+)', response.text):
                link = urljoin(response.request["PATH_INFO"], unescape(link))
                # A list's workbook is slow to write, and has the rows of its CSV.
                if link.startswith("/") and not re.search("^/static/|export=xlsx", link) and shape(link) not in seen:
                    seen.add(shape(link))
                    waiting.append((link, url))
        assert len(seen - alike) > 40


@pytest.mark.django_db
def test_the_demo_checks_out_prints_its_reports_and_is_removed_without_a_trace(cast):
    def census():
        models = [
            model for model in apps.get_models() if model.__name__ != "HistoricalOrganization" and model is not LogEntry
        ]
        return {model.__name__: model.objects.count() for model in models}

    run_jobs()
    before = census()
    demo_load()
    run_jobs()
    assert list(faults(Baseline.objects.get())) == []
    access = Access.for_operator(Baseline.objects.get().review.program)
    for subject, extension in (("prediction", "pdf"), ("demonstration", "pptx"), ("study", "xlsx")):
        document = packages.document_for(access, subject, access.live(packages.MODELS[subject]).first())
        assert len(packages.render(document, extension)) > 10_000
    demo_remove(None)
    assert census() == before
