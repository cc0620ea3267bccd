from django.urls import URLPattern, path

from apps.growth import views

pages = [
    path("programs/<slug:key>/growth/", views.GrowthListPage.as_view(), name="growth-list"),
    path("programs/<slug:key>/tests/<id:pk>/growth/", views.GrowthPage.as_view(), name="growth"),
    path("programs/<slug:key>/tests/<id:pk>/growth/<id:item>/", views.GrowthPage.as_view(), name="growth"),
]
api: list[URLPattern] = []
