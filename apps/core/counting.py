from typing import Any

from django.db.models import Aggregate, OuterRef, QuerySet, Subquery


def count_up_to(rows: QuerySet[Any], most: int) -> int:
    """One more than `most` if there are more. Counting a million rows takes far longer than reading fifty."""
    return rows.order_by().values("pk")[: most + 1].count()


def total_of(rows: QuerySet[Any], link: str, total: Aggregate) -> Subquery:
    """For each outer record, over the rows that `link` to it. Unlike a join, it leaves the outer query ungrouped."""
    return Subquery(rows.filter(**{link: OuterRef("pk")}).order_by().values(link).annotate(total=total).values("total"))
