"""The standing cast: one program, two competing suppliers, and a user in each role."""

import datetime
import json
from functools import cached_property

from django.test import Client

from apps.accounts.access import Access
from apps.accounts.models import Membership, Organization, User
from apps.analyses import jobs
from apps.analyses.models import Job
from apps.analyses.selectors import current_results
from apps.fracas.models import FailureReport
from apps.fracas.services.reports import reports_save
from apps.imports.layout import Layout
from apps.imports.services import import_file
from apps.programs import services
from apps.programs.models import Article, HoursEntry, Item, Program, Test


def day(text):
    return datetime.date.fromisoformat(text) if isinstance(text, str) else text


def run_jobs():
    """Do the worker's part."""
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
        jobs.run(job.pk, "test")


class Person(Client):
    """A signed-in browser that also knows its `access` and speaks JSON to the API."""

    def __init__(self, name, program, role=None, organization=None, **flags):
        super().__init__()
        self.user = User.objects.create(username=name, email=f"{name}@example.org", **flags)
        self.program, self.role, self.organization = program, role, organization
        if role:
            Membership.objects.create(program=program, user=self.user, role=role, organization=organization)
        self.force_login(self.user)

    @property
    def access(self):
        return Access.for_user(self.user, self.program.key)

    def page(self, path, data=None, **options):
        url = f"/programs/{self.program.key}/{path}"
        return self.get(url, **options) if data is None else self.post(url, data, **options)

    def api(self, path, data=None, method=None, **options):
        url = path if path.startswith("/") else f"/api/v1/programs/{self.program.key}/{path}"
        method = method or ("GET" if data is None else "POST")
        return self.generic(method, url, "" if data is None else json.dumps(data), "application/json", **options)


class Cast:
    def __init__(self):
        self.program = Program.objects.create(key="radar", name="Radar")
        self.acme, self.rival = (Organization.objects.create(name=name) for name in ("Acme", "Rival"))
        self.staff = Person("staff", self.program, "staff")
        self.radar = self.item("Radar set", level="system")
        self.receiver = self.item("Receiver", parent=self.radar, supplier=self.acme, required_mtbf=500)
        self.antenna = self.item("Antenna", parent=self.radar, supplier=self.rival, required_mtbf=900)
        self.test = self.add_test("RGT-1")

    manager = cached_property(lambda self: Person("manager", self.program, "manager"))
    contractor = cached_property(lambda self: Person("contractor", self.program, "contractor", self.acme))
    competitor = cached_property(lambda self: Person("competitor", self.program, "contractor", self.rival))
    outsider = cached_property(lambda self: Person("outsider", self.program))
    administrator = cached_property(lambda self: Person("administrator", self.program, is_superuser=True))

    def save(self, service, record):
        service(self.staff.access, [record])
        return record

    def item(self, name, **values):
        return self.save(services.items_save, Item(name=name, **values))

    def add_test(self, name, **values):
        return self.save(services.tests_save, Test(name=name, **values))

    def article(self, serial, item=None, test=None, log=None, **values):
        """`log` gives the hours run by period end."""
        unit = services.unit_ensure(self.staff.access, item or self.receiver, serial)
        article = self.save(services.articles_save, Article(test=test or self.test, unit=unit, **values))
        entries = [HoursEntry(article=article, date=day(end), hours=hours) for end, hours in (log or {}).items()]
        services.hours_save(self.staff.access, entries)
        return article

    def failure(self, article=None, unit_hours=None, date=None, by=None, **values):
        where = {"test": article.test, "item": article.unit.item, "unit": article.unit} if article else {}
        defaults = {"test": self.test, "item": self.receiver, "description": "No output"}
        report = FailureReport(unit_hours=unit_hours, date=day(date), **(defaults | where | values))
        reports_save((by or self.staff).access, [report])
        return report

    def load(self, kind, content, by=None, dry_run=False, **layout):
        content = content.encode() if isinstance(content, str) else content
        access, layout = (by or self.staff).access, Layout(**({"create": True} | layout))
        return import_file(access, kind=kind, name="file.csv", content=content, layout=layout, dry_run=dry_run)

    def results(self, kind, by=None):
        run_jobs()
        assert not Job.objects.filter(state=Job.State.FAILED).values_list("error", flat=True)[:1]
        return current_results((by or self.staff).access)[kind]

    def growth(self, item=None, test="RGT-1"):
        result = self.results("growth")[test]
        return result["items"][item] if item else result
