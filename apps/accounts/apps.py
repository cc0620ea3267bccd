from django.apps import AppConfig
from django.contrib.auth import signals


class AccountsConfig(AppConfig):
    name = "apps.accounts"

    def ready(self) -> None:
        from apps.accounts import log, middleware

        signals.user_logged_in.connect(middleware.start_idle_clock)
        signals.user_logged_in.connect(log.signed_in)
        signals.user_logged_out.connect(log.signed_out)
        signals.user_login_failed.connect(log.refused)
