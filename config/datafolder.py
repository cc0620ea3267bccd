"""The folder that holds an installation's database, uploads and secret key."""

import os
import secrets
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock

PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = (PACKAGE.parent / "manage.py").exists()


def open_data_folder() -> Path:
    default = PACKAGE.parent / "data" if IN_CHECKOUT else Path.home() / ".reltrack"
    folder = Path(os.environ.get("RELTRACK_DATA") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be made: {error.strerror}. Set RELTRACK_DATA to another."
        ) from error
    return folder


def secret_key(folder: Path) -> str:
    """The installation's own key, made on first use."""
    path = folder / "secret-key"
    with FileLock(folder / "secret-key.lock"):
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text().strip()
