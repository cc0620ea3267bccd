from apps.fracas.kinds import REPORTS
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages

pages = record_pages(REPORTS)
api = record_api(REPORTS)
