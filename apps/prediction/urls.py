from django.urls import path

from apps.prediction import views
from apps.prediction.kinds import ARRANGEMENTS, PARTS, PREDICTIONS, SUBMISSIONS
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages

pages = [
    *record_pages(PARTS, list=views.PartListPage, detail=views.PartPage),
    *record_pages(PREDICTIONS, list=views.TabbedList, detail=views.PredictionPage),
    *record_pages(ARRANGEMENTS, list=views.TabbedList),
    *record_pages(
        SUBMISSIONS, list=views.TabbedList, detail=views.SubmissionPage, approve=views.SubmissionApprovalPage
    ),
    path("programs/<slug:key>/trace/", views.TracePage.as_view(), name="trace"),
]
api = [
    *(route for records in (PARTS, PREDICTIONS, ARRANGEMENTS) for route in record_api(records)),
    *record_api(SUBMISSIONS, views.SubmissionViewSet),
    path("programs/<slug:key>/trace/", views.TraceView.as_view(), name="trace"),
]
