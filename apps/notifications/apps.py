from datetime import timedelta

from django.apps import AppConfig


class NotificationsConfig(AppConfig):
    name = "apps.notifications"

    def ready(self) -> None:
        from apps.analyses.schedule import register_chore
        from apps.notifications import digest, mail

        register_chore(digest.make_digests, every=timedelta(hours=1))
        register_chore(mail.start_sending, every=timedelta(seconds=15))
