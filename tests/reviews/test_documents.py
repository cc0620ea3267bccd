import io
import itertools
import re
import zipfile

import pytest
from pptx import Presentation
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from apps.programs.models import Item
from apps.programs.services import items_save
from tests.cast import run_jobs

pytestmark = pytest.mark.django_db
AWKWARD = '=1+1 <script> #import "x" $x$'
MARKING = "Distribution D & <others>"


def build(person, extension, **options):
    asked = person.api("packages/", {"format": extension, **options})
    assert asked.status_code == 202, asked.text
    run_jobs()
    state = person.api(f"packages/{asked.json()['id']}/").json()
    assert (state["progress"], state["error"]) == (100, "")
    return person.api(f"packages/{state['id']}/file/").getvalue()


def pages_of(content, extension):
    """The text of each page, slide or sheet. A workbook's numbers are rounded as the dashboard rounds them."""
    if extension == "pdf":
        return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]
    if extension == "pptx":
        return [" ".join(slide._element.xpath(".//a:t/text()")) for slide in Presentation(io.BytesIO(content)).slides]
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = (itertools.chain(*book.get_sheet_by_name(name).to_python()) for name in book.sheet_names)
    return [
        " ".join(f"{cell:.0f}" if isinstance(cell, float) else cell for cell in cells if cell != "") for cells in sheets
    ]


@pytest.fixture
def review(cast):
    cast.staff.api("", {"marking": MARKING}, "PATCH")
    cast.staff.api(f"items/{cast.receiver.pk}/", {"predicted_mtbf": 765}, "PATCH")
    cast.item(AWKWARD, parent=cast.radar, supplier=cast.acme)
    article = cast.article("A1", log={"2024-01-31": 1000})
    for hours in (20, 60, 130, 300, 520, 800):
        cast.failure(article, hours)
    values = {"name": "CDR", "kind": "CDR", "date": "2024-03-01", "narrative": f"Office only. {AWKWARD}"}
    pk = cast.staff.api("reviews/", values).json()["id"]
    run_jobs()
    cast.staff.api(f"reviews/{pk}/freeze/", {"reason": "Agreed"})
    return pk


@pytest.mark.parametrize("extension", ["pdf", "pptx", "xlsx"])
def test_each_format_has_the_dashboards_figures_the_marking_and_text_as_text(cast, review, extension):
    dashboard = cast.manager.page("").text
    row = re.search(r"<tr><td><a[^>]*>Receiver</a>.*?</tr>", dashboard)[0]
    required, predicted, growth = re.findall(r">([\d,.]+)</a>", row)
    assert (required, predicted) == ("500", "765")
    assert "<script> #import" not in dashboard

    content = build(cast.manager, extension, subject="review", record=review)
    pages = pages_of(content, extension)
    assert all(MARKING in page for page in pages)
    assert f"Receiver 500 765 {growth}" in " ".join(pages)
    assert "Open reports 6" in " ".join(pages)
    assert f"Office only. {AWKWARD}" in " ".join(pages)
    if extension == "xlsx":
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            assert not any(b"<f>" in book.read(name) for name in book.namelist())
        assert any("Series" in page and " 520 104 " in page for page in pages)  # the fifth failure, at 520 h / 5


@pytest.mark.parametrize("extension", ["pdf", "pptx", "xlsx"])
def test_a_contractors_package_holds_only_its_own_items(cast, review, extension):
    for content in (
        build(cast.competitor, extension),
        build(cast.staff, extension, subject="review", record=review, supplier="Rival"),
    ):
        text = " ".join(pages_of(content, extension))
        assert "Antenna" in text
        assert [word for word in ("Receiver", "Office only", "script", "RGT-1", "Open reports 6") if word in text] == []
    assert cast.competitor.api("packages/", {"format": "pdf", "subject": "review", "record": review}).status_code == 404


def overlap(one, other):
    across = one.left < other.left + other.width and other.left < one.left + one.width
    return across and one.top < other.top + other.height and other.top < one.top + one.height


def test_a_verdict_shares_its_slide_with_its_plot(cast, review):
    deck = Presentation(io.BytesIO(build(cast.staff, "pptx", subject="review", record=review)))
    (slide,) = (each for each in deck.slides if each.shapes.title.text == "RGT-1")
    assert slide._element.xpath(".//p:pic")
    assert "the current MTBF is about" in " ".join(slide._element.xpath(".//a:t/text()"))
    assert not any(itertools.starmap(overlap, itertools.combinations(slide.shapes, 2)))


def test_200_lrus_and_a_long_narrative_stay_on_their_slides(cast):
    items_save(
        cast.staff.access, [Item(name=f"Line replaceable unit with a long name, number {n}") for n in range(200)]
    )
    values = {"name": "CDR", "kind": "CDR", "date": "2024-03-01", "narrative": "A long sentence goes here. " * 400}
    content = build(cast.staff, "pptx", subject="review", record=cast.staff.api("reviews/", values).json()["id"])
    deck = Presentation(io.BytesIO(content))
    for slide in deck.slides:
        assert len(slide.shapes) >= 3
        assert max(shape.top + shape.height for shape in slide.shapes) <= deck.slide_height
        assert not any(itertools.starmap(overlap, itertools.combinations(slide.shapes, 2)))
    text = " ".join(pages_of(content, "pptx"))
    assert (text.count("long name, number"), text.count("sentence")) == (200, 400)
