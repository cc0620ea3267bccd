"""Keeps what is costly to read until the program's records or results next change."""

import hashlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

from django.core.cache import cache
from django.db.models import Sum
from django.utils import timezone

from apps.accounts.access import Access
from apps.analyses.models import Analysis

T = TypeVar("T")


def until_written(access: Access, name: Any, read: Callable[[], T], *, or_computed: bool = False) -> T:
    """Shared by those who have the same role and organization, so `name` must hold anything else that matters."""
    program = access.program
    state = [
        name,
        program.pk,
        program.written_at,
        access.role,
        access.organization and access.organization.pk,
        timezone.localdate(),
    ]
    if or_computed:
        state += Analysis.objects.filter(program=program).aggregate(Sum("settled_revision")).values()
    key = hashlib.sha256(repr(state).encode()).hexdigest()
    if (value := cache.get(key)) is None:  # not `get_or_set`, which unpickles again what it has just been given
        cache.set(key, value := read(), 3600)
    return cast(T, value)
