from django.urls import URLPattern, path

from apps.reviews import views

pages = [
    path("", views.HomePage.as_view(), name="home"),
    path("programs/<slug:key>/", views.DashboardPage.as_view(), name="dashboard"),
]
api: list[URLPattern] = []
