import django_filters
import django_tables2 as tables

from apps.analyses.jobs import JOBS
from apps.analyses.models import Job
from apps.core import wording
from apps.core.status import Status, Tone
from apps.core.tables import NumberColumn, StatusColumn, Table, UnbrokenColumn

TONES: dict[str, Tone] = {Job.State.DONE: "good", Job.State.FAILED: "bad"}


class JobTable(Table):
    id = tables.Column("Job")
    kind = tables.Column("Work")
    state = StatusColumn(status=lambda job: Status(job.get_state_display(), TONES.get(job.state, "neutral")))
    created_at = UnbrokenColumn("Queued")
    seconds = NumberColumn("Seconds", show=lambda seconds: wording.estimate(seconds, 2), orderable=False)
    error = tables.Column("Why it failed", orderable=False)
    retry = tables.TemplateColumn(template_name="analyses/job_retry.html", orderable=False, exclude_from_export=True)

    def render_kind(self, value: str) -> str:
        return JOBS[value].label


class JobFilterSet(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label="State", choices=Job.State.choices, empty_label="Any")
