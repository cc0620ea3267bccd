from django.urls import path

from apps.growth import views
from apps.growth.plans import views as plans
from apps.growth.plans.kind import PLANS
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages

pages = [
    path("programs/<slug:key>/growth/", views.GrowthListPage.as_view(), name="growth-list"),
    path("programs/<slug:key>/tests/<id:pk>/growth/", views.GrowthPage.as_view(), name="growth"),
    path("programs/<slug:key>/tests/<id:pk>/growth/<id:item>/", views.GrowthPage.as_view(), name="growth"),
    path("programs/<slug:key>/growth-plans/preview/", plans.PlanPreview.as_view(), name="plan-preview"),
    *record_pages(
        PLANS, add=plans.PlannerPage, edit=plans.PlannerPage, detail=plans.PlanPage, approve=plans.PlanApprovalPage
    ),
]
api = record_api(PLANS, plans.PlanViewSet)
