from apps.fracas.kinds import MODES, REPORTS
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages

pages = [*record_pages(REPORTS), *record_pages(MODES)]
api = [*record_api(REPORTS), *record_api(MODES)]
