from collections.abc import Sequence

from django.core.files.uploadedfile import UploadedFile
from django.template.defaultfilters import filesizeformat

from apps.accounts.access import Access, Right
from apps.accounts.models import Role
from apps.core.problems import Refused
from apps.fracas.models import Attachment, Comment, FailureReport
from apps.fracas.models.notes import Note
from apps.fracas.notices import tell
from apps.programs.records.storing import check, store, stored_versions, usable, writing

LARGEST_ATTACHMENT = 25 * 2**20
# Formats that cannot carry a script. SVG can, so it is only ever a download.
IMAGE_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def comment_add(access: Access, report: FailureReport, text: str) -> Comment:
    """Managers may comment too."""
    with writing(access, Right.VIEW):
        latest = report.comments.last()
        if latest and (latest.author, latest.text) == (access.user, text):  # a double click
            return latest
        _add(access, comment := Comment(text=text), report)
        others = [Role.STAFF] if access.is_contractor else [Role.STAFF, Role.CONTRACTOR]
        tell(access, report, f"{access.user} commented on {report}.", *others, owner=True)
        return comment


def attachments_add(access: Access, report: FailureReport, files: list[UploadedFile]) -> list[Attachment]:
    """All of the files or none."""
    for file in files:
        if (file.size or 0) > LARGEST_ATTACHMENT:
            limit = filesizeformat(LARGEST_ATTACHMENT)
            raise Refused(f"{file.name} is {filesizeformat(file.size or 0)}, and the limit is {limit}.", "file")
    with writing(access, Right.REPORT):
        attachments = []
        for file in files:
            head = file.read(8)
            file.seek(0)
            image_type = next((name for start, name in IMAGE_SIGNATURES.items() if head.startswith(start)), "")
            attachments.append(
                Attachment(name=(file.name or "file")[-255:], file=file, size=file.size or 0, image_type=image_type)
            )
            _add(access, attachments[-1], report)
        return attachments


def attachments_save(access: Access, attachments: Sequence[Attachment]) -> None:
    """For voiding one, such as a picture that was attached by mistake."""
    with writing(access, Right.MANAGE):
        store(access, attachments, stored_versions(access, attachments))


def _add(access: Access, note: Note, report: FailureReport) -> None:
    note.report, note.item_id, note.author = report, report.item_id, access.user
    stored_versions(access, [note])
    check([note], usable(access, [note], "report"))
    store(access, [note], {})
