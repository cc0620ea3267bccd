from django.urls import path

from apps.demonstration import views
from apps.demonstration.kind import DEMONSTRATIONS
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages

pages = [
    path("programs/<slug:key>/demonstrations/choose/", views.ChoosePage.as_view(), name="demonstration-choose"),
    *record_pages(
        DEMONSTRATIONS,
        list=views.DemonstrationListPage,
        detail=views.DemonstrationPage,
        approve=views.PlanApprovalPage,
        sign=views.SignPage,
    ),
]
api = record_api(DEMONSTRATIONS, views.DemonstrationViewSet)
