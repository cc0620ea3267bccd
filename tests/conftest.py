import pytest

from tests.cast import Cast

pytest_plugins = ["tests.servers", "tests.browsers"]


@pytest.fixture
def cast(db):
    return Cast()
