from datetime import timedelta

from django.apps import AppConfig


class ReviewsConfig(AppConfig):
    name = "apps.reviews"

    def ready(self) -> None:
        from apps.analyses.jobs import JobKind, register_job
        from apps.analyses.schedule import register_chore
        from apps.reviews import baselines, packages, services

        register_job(JobKind(packages.BUILD, "Build a document", packages.run_build, packages.abandon_build))
        register_job(JobKind(services.CHECK, "Check a frozen review", baselines.run_check))
        register_chore(packages.prune, every=timedelta(hours=1))
