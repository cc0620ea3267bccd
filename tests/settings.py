import atexit
import os
import shutil
import tempfile

# Never the developer's own data.
os.environ["RELTRACK_DATA"] = tempfile.mkdtemp(prefix="reltrack-tests-")
atexit.register(shutil.rmtree, os.environ["RELTRACK_DATA"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403

# Tests that need a worker start a real server; the others run the queued jobs themselves.
CELERY_BROKER_URL = "memory://"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
