from django.urls import path

from apps.analyses import views
from apps.analyses.api import JobViewSet, ResultsView, ResultView, calculator_route
from apps.analyses.calculators import CALCULATORS
from apps.core.api import routes

pages = [
    path("health/", views.health, name="health"),
    path("calc/", views.CalculatorListPage.as_view(), name="calculator-list"),
    path("calc/<slug:name>/", views.CalculatorPage.as_view(), name="calculator"),
    path("programs/<slug:key>/jobs/", views.JobListPage.as_view(), name="job-list"),
    path("programs/<slug:key>/jobs/<id:pk>/retry/", views.JobRetry.as_view(), name="job-retry"),
    path("programs/<slug:key>/results/retry/", views.AnalysesRetry.as_view(), name="analyses-retry"),
]

api = [
    path("programs/<slug:key>/results/", ResultsView.as_view(), name="results"),
    path("programs/<slug:key>/results/<id:pk>/", ResultView.as_view(), name="result-detail"),
    *routes("programs/<slug:key>/jobs", JobViewSet, "job"),
    *map(calculator_route, CALCULATORS.values()),
]
