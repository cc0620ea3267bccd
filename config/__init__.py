# Shared tasks bind to the Celery app that exists when they are first used.
from config.celery import app as celery_app

__all__ = ["celery_app"]
