from datetime import timedelta

from django.apps import AppConfig


class AnalysesConfig(AppConfig):
    name = "apps.analyses"

    def ready(self) -> None:
        from apps.analyses import jobs, recovery, refresh, schedule, staleness

        jobs.register_job(
            jobs.JobKind(staleness.REFRESH, "Update results", refresh.run_refresh, refresh.abandon_refresh)
        )
        schedule.register_chore(recovery.recover, every=recovery.HEARTBEAT)
        schedule.register_chore(recovery.prune, every=timedelta(minutes=10))
