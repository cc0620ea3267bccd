from django.urls import path

from apps.core.api import routes
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages
from apps.reviews import api as views
from apps.reviews.kinds import ACTION_ITEMS, ANSWERS, CRITICAL_ITEMS, REVIEWS
from apps.reviews.views import dashboards, packages, reviews

pages = [
    path("", dashboards.PortfolioPage.as_view(), name="home"),
    path("programs/<slug:key>/", dashboards.DashboardPage.as_view(), name="dashboard"),
    path("programs/<slug:key>/lrus/", dashboards.LruListPage.as_view(), name="lru-list"),
    path("programs/<slug:key>/search/", dashboards.SearchPage.as_view(), name="search"),
    path("programs/<slug:key>/present/", reviews.PresentPage.as_view(), name="present"),
    path("programs/<slug:key>/reviews/<id:pk>/present/", reviews.PresentPage.as_view(), name="review-present"),
    path("programs/<slug:key>/critical-items/nominate/", reviews.NominatePage.as_view(), name="critical-nominate"),
    path("programs/<slug:key>/packages/add/", packages.PackageAddView.as_view(), name="package-add"),
    path("programs/<slug:key>/packages/<id:pk>/", packages.PackagePage.as_view(), name="package-detail"),
    path("programs/<slug:key>/packages/<id:pk>/file/", packages.PackageFileView.as_view(), name="package-file"),
    *record_pages(
        REVIEWS,
        list=reviews.TabbedList,
        detail=reviews.ReviewPage,
        checklist=reviews.ChecklistPage,
        freeze=reviews.FreezePage,
        check=reviews.CheckPage,
        export=packages.SupplierPackagePage,
    ),
    *record_pages(ANSWERS, list=reviews.TabbedList),
    *record_pages(CRITICAL_ITEMS, list=reviews.CriticalListPage),
    *record_pages(ACTION_ITEMS, list=reviews.TabbedList),
]
api = [
    path("portfolio/", views.PortfolioView.as_view(), name="portfolio"),
    path("programs/<slug:key>/dashboard/", views.DashboardView.as_view(), name="dashboard"),
    path("programs/<slug:key>/search/", views.SearchView.as_view(), name="search"),
    *routes("programs/<slug:key>/packages", views.PackageViewSet, "package"),
    *record_api(REVIEWS, views.ReviewViewSet),
    *record_api(ANSWERS),
    *record_api(CRITICAL_ITEMS, views.CriticalItemViewSet),
    *record_api(ACTION_ITEMS),
]
