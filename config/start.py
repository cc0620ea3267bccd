"""Starts Django, for the command, the workers and the web server alike."""

import gc
import os

import django


def start() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # Modules live for ever and rows die young. At its usual pace, the collector spends its time walking the modules.
    gc.set_threshold(50_000, 20, 100)
    django.setup()
    gc.freeze()
