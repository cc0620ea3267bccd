from datetime import timedelta

from django.apps import AppConfig


class AnalysesConfig(AppConfig):
    name = "apps.analyses"

    def ready(self) -> None:
        from apps.analyses import jobs, kinds, recovery, refresh, schedule

        steps = refresh.run_refresh, refresh.abandon_refresh
        jobs.register_job(jobs.JobKind(kinds.REFRESH, "Update test results", *steps, lane="quick"))
        jobs.register_job(jobs.JobKind(kinds.STUDY, "Update predictions and studies", *steps))
        schedule.register_chore(recovery.recover, every=recovery.HEARTBEAT)
        schedule.register_chore(recovery.prune, every=timedelta(minutes=10))
