from django.urls import path

from apps.ess import views
from apps.ess.kinds import FLEET_HOURS, REMOVALS, SCREENINGS, STUDIES
from apps.ess.study import views as study
from apps.programs.kinds import UNITS
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages

pages = [
    *record_pages(REMOVALS, list=views.TabbedList, detail=views.RemovalPage, **{"raise": views.RaisePage}),
    *record_pages(FLEET_HOURS, list=views.TabbedList),
    *record_pages(SCREENINGS, list=views.ScreeningListPage),
    *record_pages(
        STUDIES, list=views.TabbedList, add=study.StudyAddPage, detail=study.StudyPage, approve=study.StudyApprovalPage
    ),
    path(
        "programs/<slug:key>/serials/<id:pk>/timeline/", views.TimelinePage.as_view(records=UNITS), name="unit-timeline"
    ),
]
api = [
    *record_api(REMOVALS, views.RemovalViewSet),
    *record_api(FLEET_HOURS),
    *record_api(SCREENINGS),
    *record_api(STUDIES, study.StudyViewSet),
    path("programs/<slug:key>/serials/<id:pk>/timeline/", views.TimelineView.as_view(), name="unit-timeline"),
]
