"""Public data sets that may not be redistributed. Tests that read them skip when they are absent."""

import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("RELTRACK_REFERENCE", Path(__file__).resolve().parents[2] / "shared"))


def reference_file(name):
    path = FOLDER / name
    if not path.exists():
        pytest.skip(f"{name} is not in the reference folder (set RELTRACK_REFERENCE)")
    return path
