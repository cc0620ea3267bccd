from django.urls import path

from apps.fracas.oversight import views
from apps.fracas.oversight.api import AlertsView, ObservedView, OversightView

pages = [
    path("programs/<slug:key>/oversight/", views.OversightPage.as_view(), name="oversight"),
    path("programs/<slug:key>/observed/", views.ObservedListPage.as_view(), name="observed-list"),
    path("programs/<slug:key>/alerts/", views.AlertListPage.as_view(), name="alert-list"),
]
api = [
    path("programs/<slug:key>/oversight/", OversightView.as_view(), name="oversight"),
    path("programs/<slug:key>/observed/", ObservedView.as_view(), name="observed-list"),
    path("programs/<slug:key>/alerts/", AlertsView.as_view(), name="alert-list"),
]
