"""Builds a review package or a report, in a worker or for a command."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from importlib import import_module
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.text import slugify

from apps.accounts.access import Access
from apps.accounts.models import Organization, Role
from apps.analyses import jobs
from apps.analyses.models import Job
from apps.analyses.refresh import refresh_stale
from apps.core.blocks import Block
from apps.core.problems import Refused
from apps.demonstration.models import Demonstration
from apps.demonstration.selectors import standings
from apps.ess.models import Study
from apps.ess.study.report import study_report
from apps.prediction.blocks import prediction_blocks
from apps.prediction.models import Prediction
from apps.programs.models import Item
from apps.reviews.blocks import filled
from apps.reviews.content import content_of
from apps.reviews.documents.document import Document, Section
from apps.reviews.models import Package, Review
from apps.reviews.sections import review_sections

BUILD = "package"
KEPT = timedelta(days=7)
MODELS: dict[str, Any] = {"review": Review, "prediction": Prediction, "demonstration": Demonstration, "study": Study}
WRITERS = {"pdf": "pdf", "pptx": "slides", "xlsx": "workbook"}


def review_document(access: Access, review: Review | None = None) -> Document:
    content = content_of(access, review)
    state = f"Figures as of {content['taken_on']}." + (" Draft: not frozen." if review else "")
    if review and review.frozen_at:
        state = f"Frozen on {content['taken_on']}. SHA-256 {review.baseline.digest}"
    scope = f"Items supplied by {access.organization}" if access.is_contractor else ""
    lines = [access.program.name, content["occasion"], scope, state]
    return Document(
        content["title"], list(filter(None, lines)), access.program.marking, review_sections(content, access)
    )


def document_for(access: Access, subject: str, record: Any) -> Document:
    if subject in ("program", "review"):
        return review_document(access, record)
    title = "ESS report" if subject == "study" else f"{subject.capitalize()} report"
    parts: dict[str, list[Block]]
    if subject == "prediction":
        analysis = record.current_analysis()
        parts = {"Summary": prediction_blocks(analysis.result.whole, access) if analysis and analysis.result else []}
    elif subject == "demonstration":
        (standing,) = standings(access, [record])
        parts = {"Summary": filled(standing.blocks(access)) if standing.figures else []}
    else:
        parts = {step: filled(blocks) for step, blocks in study_report(access, record).items()}
    if not (sections := [Section(name, blocks) for name, blocks in parts.items() if blocks]):
        raise Refused("There is no result to report yet.")
    lines = [access.program.name, str(record), f"Printed on {timezone.localdate()}."]
    return Document(title, lines, access.program.marking, sections)


def render(document: Document, extension: str, progress: Callable[[float], None] = lambda share: None) -> bytes:
    # On demand, since the drawing libraries would add a second to every start.
    return import_module(f"apps.reviews.documents.{WRITERS[extension]}").write(document, progress)


def for_supplier(access: Access, supplier: Organization | None) -> Access:
    return replace(access, role=Role.CONTRACTOR, organization=supplier) if supplier else access


def suppliers(access: Access) -> Any:
    return Organization.objects.filter(pk__in=access.live(Item).values("supplier"))


def subject_of(access: Access, package: Package) -> Any:
    return (
        get_object_or_404(access.live(MODELS[package.subject]), pk=package.record or 0)
        if package.subject in MODELS
        else None
    )


@transaction.atomic
def package_request(access: Access, package: Package) -> Package:
    assert access.user is not None
    package.program, package.user = access.program, access.user
    subject_of(access, package)
    if access.is_contractor:
        package.supplier = access.organization
    elif package.supplier and package.subject not in ("program", "review"):
        raise Refused("Only a review package can be cut down to one supplier.", "supplier")
    package.save()
    jobs.enqueue(access.program, BUILD, access.user, package=package.pk)
    return package


def run_build(job: Job) -> None:
    row = Package.objects.filter(pk=job.payload["package"])
    package = row.get()

    def progress(share: float) -> None:
        row.update(progress=10 + int(85 * share), error="")

    try:
        access = Access.for_user(package.user, package.program.key)
        refresh_stale(package.program_id)
        reader = access if access.is_contractor else for_supplier(access, package.supplier)
        document = document_for(reader, package.subject, subject_of(access, package))
        content = render(document, package.format, progress)
    except (Refused, Http404) as refusal:
        row.update(error=str(refusal) if isinstance(refusal, Refused) else "The record is no longer available to you.")
        return
    package.name = f"{package.program.key}-{slugify(document.title)[:100]}.{package.format}"
    package.progress, package.error = 100, ""
    package.file.save(package.name, ContentFile(content))


def abandon_build(job: Job) -> None:
    Package.objects.filter(pk=job.payload["package"]).update(error=job.error)


def prune() -> None:
    for package in Package.objects.filter(created_at__lt=timezone.now() - KEPT):
        package.file.delete(save=False)
        package.delete()
