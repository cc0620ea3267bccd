from django.urls import path

from apps.core.api import routes
from apps.notifications import views
from apps.notifications.api import DigestView, NotificationViewSet

pages = [
    path("notifications/", views.NotificationListPage.as_view(), name="notification-list"),
    path("programs/<slug:key>/digest/", views.DigestPage.as_view(), name="digest"),
]

api = [
    *routes("notifications", NotificationViewSet, "notification"),
    path("programs/<slug:key>/digest/", DigestView.as_view(), name="digest"),
]
