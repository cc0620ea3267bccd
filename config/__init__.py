import gc

# Shared tasks bind to the Celery app that exists when they are first used.
from config.celery import app as celery_app

__all__ = ["celery_app"]

# An import makes millions of small lists. At the default of 700, looking through them again and again slows it.
gc.set_threshold(50_000, 20, 100)
