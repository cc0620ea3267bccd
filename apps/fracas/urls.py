from django.urls import path

from apps.fracas.api import AttachmentDownload, ReportViewSet
from apps.fracas.kinds import ACTIONS, INCORPORATIONS, MODES, REPORTS, RULE_SETS
from apps.fracas.oversight import urls as oversight
from apps.fracas.views import modes, notes, reports, scoring, workflow
from apps.programs.records.api import record_api
from apps.programs.records.views import record_pages

pages = [
    *record_pages(
        REPORTS,
        list=reports.ReportListPage,
        add=reports.FilingPage,
        detail=reports.ReportPage,
        print=reports.ReportPrintPage,
        move=workflow.MovePage,
        approve=workflow.ApprovePage,
        score=scoring.ScorePage,
        dispute=scoring.DisputePage,
        comment=notes.CommentPage,
        attach=notes.AttachPage,
    ),
    *record_pages(MODES, list=modes.ModeListPage, detail=modes.ModePage),
    *record_pages(ACTIONS, add=modes.ActionEditPage, edit=modes.ActionEditPage),
    *record_pages(INCORPORATIONS, add=modes.IncorporationEditPage, edit=modes.IncorporationEditPage),
    *record_pages(RULE_SETS),
    path("programs/<slug:key>/failures/draft/", reports.DraftSave.as_view(), name="draft"),
    path("programs/<slug:key>/scoring/", scoring.QueuePage.as_view(), name="scoring"),
    path("programs/<slug:key>/attachments/<id:pk>/", notes.AttachmentFile.as_view(), name="attachment-file"),
    path("programs/<slug:key>/attachments/<id:pk>/void/", notes.AttachmentVoidPage.as_view(), name="attachment-void"),
    *oversight.pages,
]

api = [
    *record_api(REPORTS, ReportViewSet),
    *(route for records in (MODES, ACTIONS, INCORPORATIONS, RULE_SETS) for route in record_api(records)),
    path("programs/<slug:key>/attachments/<id:pk>/", AttachmentDownload.as_view(), name="attachment-file"),
    *oversight.api,
]
