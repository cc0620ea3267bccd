from contextlib import suppress
from typing import Any

from django import forms
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.views import FormPage, Link, Page, number_in
from apps.programs.records.views import RecordPage
from apps.reviews import packages
from apps.reviews.models import Package


class PackageAddView(InProgram):
    """The Export menu posts here."""

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        subject, extension = request.POST.get("subject", "program"), request.POST.get("format", "pdf")
        if subject not in Package.Subject or extension not in Package.Format:
            raise Http404
        package = Package(subject=subject, record=number_in(request.POST, "record"), format=extension)
        return redirect(packages.package_request(self.access, package))


class SupplierForm(forms.ModelForm[Package]):
    class Meta:
        model = Package
        fields = ["supplier", "format"]


class SupplierPackagePage(RecordPage, FormPage):
    right = Right.OVERSEE
    form_class = SupplierForm
    title = "Package for a supplier"
    intro = "It holds only that supplier’s items, and leaves out the narrative, the checklist and whole-test results."
    submit_label = "Build"

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        form.fields["supplier"] = forms.ModelChoiceField(packages.suppliers(self.access), empty_label="Choose")
        return form

    def perform(self, form: SupplierForm) -> str:
        form.instance.subject, form.instance.record = Package.Subject.REVIEW, self.record.pk
        return packages.package_request(self.access, form.instance).get_absolute_url()


def package_response(package: Package) -> FileResponse:
    if not package.file:
        raise Http404("It is not built yet.")
    return FileResponse(package.file.open("rb"), as_attachment=True, filename=package.name)


class PackagePage(InProgram, Page):
    template_name = "reviews/package.html"
    title = "Export"
    help_page = "reviews#present-and-export"

    def load(self) -> None:
        self.package = get_object_or_404(self.access.visible(Package), pk=self.kwargs["pk"])

    def get_actions(self) -> list[Link]:
        subject = self.access.program
        with suppress(Http404):  # it may have been voided since
            subject = packages.subject_of(self.access, self.package) or subject
        return [Link("Back", subject.get_absolute_url())]


class PackageFileView(PackagePage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return package_response(self.package)
