import pytest


@pytest.fixture
def article(cast):
    cast.staff.api(f"items/{cast.receiver.pk}/", {"predicted_mtbf": 300}, "PATCH")
    return cast.article("A", log={"2026-01-31": 100, "2026-02-28": 280})


@pytest.fixture
def report(cast, article):
    return cast.failure(article, 10, "2026-01-04", by=cast.contractor)
