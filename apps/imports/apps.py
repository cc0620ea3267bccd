from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "apps.imports"

    def ready(self) -> None:
        from apps.analyses.jobs import JobKind, register_job
        from apps.imports import services

        register_job(JobKind(services.JOB, "Import a file", services.run_job, services.abandon_job))
