from django.urls import path

from apps.core.api import routes
from apps.programs.api import ProgramViewSet
from apps.programs.kinds import ARTICLES, HOURS, ITEMS, TESTS, UNITS
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages
from apps.programs.views import hours, items, programs, tests, undo

pages = [
    path("new-program/", programs.ProgramAddPage.as_view(), name="program-add"),
    path("programs/<slug:key>/settings/", programs.ProgramSettingsPage.as_view(), name="program-settings"),
    path("programs/<slug:key>/serials/choices/", items.SerialChoices.as_view(), name="serial-choices"),
    path("programs/<slug:key>/imports/<id:pk>/undo/", undo.UndoPage.as_view(), name="import-undo"),
    *record_pages(ITEMS, list=items.ItemListPage, detail=items.ItemDetailPage),
    *record_pages(UNITS, detail=items.UnitDetailPage),
    *record_pages(TESTS, detail=tests.TestDetailPage),
    *record_pages(ARTICLES, add=tests.ArticleAddPage, detail=tests.ArticleDetailPage),
    *record_pages(HOURS, list=hours.HoursListPage, add=hours.HoursGridPage),
]

api = [
    *routes("programs", ProgramViewSet, "program"),
    path("programs/<slug:key>/imports/<id:pk>/undo/", undo.UndoView.as_view(), name="import-undo"),
    *(route for records in (ITEMS, UNITS, TESTS, ARTICLES, HOURS) for route in record_api(records)),
]
