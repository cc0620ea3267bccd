import pytest

from config.start import start
from tests.cast import Cast

pytest_plugins = ["tests.servers", "tests.browsers"]


def pytest_sessionstart():
    start()


@pytest.fixture
def cast(db):
    return Cast()


def pytest_collection_modifyitems(items):
    """The slowest files go first, so that no worker is left with one at the end."""
    slow = ("test_faults.py", "system", "rights", "browser", "demo")
    items.sort(key=lambda item: [name not in item.nodeid.split("::")[0].split("/") for name in slow])
