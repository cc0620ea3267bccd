from typing import Any

from django.db.models import QuerySet

from apps.accounts.mixins import InProgram, signed_in
from apps.core.views import ListPage
from apps.notifications.digest import digest_lines
from apps.notifications.models import Notification
from apps.notifications.selectors import notices_for
from apps.notifications.services import mark_read
from apps.notifications.tables import DigestTable, NotificationTable


class NotificationListPage(ListPage):
    title = "Notifications"
    section = "notification"
    help_page = "notifications"
    empty_text = "No notices yet. They appear here when something in one of your programs needs you."
    table_class = NotificationTable

    def get_queryset(self) -> QuerySet[Notification]:
        return notices_for(signed_in(self.request))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        # The rows are read first, so this once they still show as new.
        shown = [row.record.pk for row in kwargs["table"].page.object_list]
        mark_read(Notification.objects.filter(pk__in=shown))
        return super().get_context_data(**kwargs)


class DigestPage(InProgram, ListPage):
    title = "Daily digest"
    intro = "What is overdue for you in this program now."
    section = "notification"
    help_page = "notifications#the-daily-digest"
    empty_text = "Nothing is overdue."
    table_class = DigestTable

    def get_queryset(self) -> list[dict[str, str]]:
        return [{"text": text, "url": url} for text, url in digest_lines(self.access)]
