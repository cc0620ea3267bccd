"""Two suppliers who each own one of every kind of record. Acme's carry a marker word in every text field.

For a new kind of record, add a line to `stock` that sets `own.KIND`. Routes named KIND-... then get its id.
"""

from types import SimpleNamespace

from django.core.files.base import ContentFile
from django.db import models
from django.utils import timezone

from apps.accounts.models import Membership, Token
from apps.analyses.models import Job, Result
from apps.analyses.staleness import ANYTHING, inputs_changed
from apps.demonstration.models import Demonstration
from apps.ess import models as ess
from apps.fracas import models as fracas
from apps.growth.models import GrowthPlan
from apps.imports.models import Import
from apps.imports.services import import_start, import_upload
from apps.notifications.services import notify
from apps.prediction import models as prediction
from apps.programs.models import Item, Test
from apps.reviews import models as reviews
from tests.cast import Cast, day, run_jobs

MARKER = "zebrafish"
MISSING = 987_654  # the id of nothing

# What fills a route's parameters, by the longest start of its name. A word that names one of the supplier's records
# stands for its id. Without an entry, `pk` is the record that the name starts with and another parameter is the
# record of its own name.
ARGUMENTS = {
    "calculator": {"name": "growth"},
    "growth": {"pk": "test"},
    "help": {"page": "glossary"},
    "password-new": {"uidb64": "x", "token": "x"},
    "import": {"pk": "upload"},
    "import-template": {"kind": "events"},
    "import-marked": {"pk": "open_upload"},
    "import-map": {"pk": "open_upload"},
    "import-preview": {"pk": "open_upload"},
}


def marked(model, word, **values):
    """An unsaved record with the word in every free-text field that `values` leaves open."""
    for field in model._meta.concrete_fields:
        if isinstance(field, models.CharField | models.TextField) and field.editable and not field.choices:
            values.setdefault(field.name, f"{word} {field.name}"[: field.max_length])
    return model(**values)


def stock(cast, person, word, test=None):
    """One of everything for a contractor's organization, in `test` or else in a test of its own."""
    own = SimpleNamespace(user=person.user, organization=person.organization)

    def add(model, **values):
        record = marked(model, word, program=cast.program, **values)
        record.save()
        return record

    def file(content):
        return ContentFile(content.encode(), name=f"{word}.csv")

    own.member = Membership.objects.get(user=person.user)
    own.token = Token.objects.create(user=person.user, name=word, digest=word, expires_at=timezone.now())
    own.item = add(Item, parent=cast.radar, supplier=person.organization, required_mtbf=400, predicted_mtbf=600)
    own.test = test or add(Test)
    own.article = cast.article(f"{word}-1", own.item, own.test, log={"2024-01-31": 300, "2024-02-29": 300})
    own.unit, own.hours = own.article.unit, own.article.log.first()
    own.mode = add(fracas.FailureMode, item=own.item)
    own.failure = cast.failure(own.article, 20, "2024-01-05", by=person, mode=own.mode)
    rows = "test,item,serial,unit_hours,description\n" + "".join(
        f"{own.test},{own.item},{own.unit.serial},{hours},{word}\n" for hours in (45, 110, 260, 480)
    )
    cast.load("failures", rows, by=person)
    fill(own.failure, word, severity=1, impact=3, understanding=4, due_on=day("2024-02-01"), repair_hours=2)
    own.action = add(fracas.CorrectiveAction, mode=own.mode, due_on=day("2024-02-01"), effectiveness=0.7)
    own.incorporation = add(fracas.Incorporation, action=own.action, date=day("2024-02-10"), serials=own.unit.serial)
    own.score = add(fracas.Score, report=own.failure, reason="design", is_decision=True)
    note = {"report": own.failure, "item": own.item, "author": person.user}
    own.comment = add(fracas.Comment, **note)
    own.attachment = add(fracas.Attachment, **note, file=file(word), size=len(word), image_type="")
    fracas.Draft.objects.create(program=cast.program, user=person.user, values={"description": word})
    terms = {"goal_mtbf": 400, "start_mtbf": 50, "start_hours": 100, "alpha": 0.4, "test_hours": 5000}
    own.plan = add(GrowthPlan, test=own.test, item=own.item, number=1, approved_at=timezone.now(), **terms)
    table = {"discrimination_ratio": 2, "boundaries": [{"accept": 3}, {"reject": 3}], "approved_at": timezone.now()}
    own.demonstration = add(Demonstration, test=own.test, item=own.item, attempt=1, lower_test_mtbf=90, **table)
    own.part = add(prediction.PartLine, item=own.item, quantity=2, part_type="fuse")
    own.arrangement = add(prediction.Arrangement, item=own.item)
    own.prediction = add(prediction.Prediction, item=own.item, environment="GB")
    own.removal = add(ess.Removal, item=own.item, unit=own.unit, date=day("2024-02-05"), removal_class="1")
    own.fleet = add(ess.FleetHours, item=own.item, date=day("2024-02-01"), hours=500)
    own.study = add(ess.Study)
    own.screening = add(ess.Screening, unit=own.unit, study=own.study, date=day("2024-01-20"))
    inputs_changed(cast.program, ANYTHING)
    own.upload = fill(Import.objects.filter(user=person.user).get(), word, kind="failures")
    own.open_upload = import_upload(person.access, kind="failures", name=f"{word}.csv", content=rows.encode())
    import_start(person.access, own.open_upload, commit=False)
    notify(cast.program, item_id=own.item.pk, text=word, url=own.failure.get_absolute_url(), roles=["contractor"])
    run_jobs()
    own.result = Result.objects.filter(analysis__item=own.item).first()
    frozen = Result.objects.get(analysis__item=own.item, analysis__kind="prediction")
    own.submission = add(prediction.Submission, prediction=own.prediction, number=1, result=frozen)
    own.review = add(reviews.Review, kind="CDR", date=day("2024-03-01"))
    own.answer = add(reviews.Answer, review=own.review, question="gidep")
    own.critical = add(reviews.CriticalItem, item=own.item)
    own.task = add(reviews.ActionItem, review=own.review, item=own.item, due_on=day("2024-04-01"))
    own.package = add(reviews.Package, user=person.user, supplier=person.organization, format="pdf", file=file(word))
    own.job = Job.objects.first()
    return own


def fill(record, word, **values):
    """Put the word in the text fields of a record that a service made."""
    record.refresh_from_db()
    model = type(record)
    for name, value in vars(marked(model, word, **values)).items():
        if name in values or (isinstance(value, str) and value.startswith(word[:5])):
            setattr(record, name, value)
    record.save()
    return record


class World(Cast):
    def __init__(self):
        super().__init__()
        self.acme.name = f"Acme {MARKER}"
        self.acme.save()
        fill(self.contractor.user, MARKER, password=self.contractor.user.password, email=f"{MARKER}@example.org")
        self.rules = fracas.RuleSet.objects.create(program=self.program, name="Contract rules")
        self.rivals = stock(self, self.competitor, "quokka", self.test)
        self.rivals.rules = self.rules

    def add_acme(self):
        self.acmes = stock(self, self.contractor, MARKER)
        self.acmes.rules = self.rules
        # Acme also runs beside its rival, in the test that they share.
        article = self.article(f"{MARKER}-2", self.acmes.item, self.test, log={"2024-03-31": 700})
        for hours in (30, 90, 400):
            self.failure(article, hours, "2024-03-15", by=self.contractor, description=MARKER, mode=self.acmes.mode)
        run_jobs()

    def arguments(self, route, own):
        """The route's arguments for one supplier's records, and the kind of each that is an id."""
        name = f"{route.short_name}-"
        start = max((each for each in ARGUMENTS if name.startswith(f"{each}-")), key=len, default=None)
        given = ARGUMENTS.get(start, {})
        values, kinds = {}, {}
        for parameter in route.parameters:
            word = given.get(parameter, name.split("-")[0] if parameter == "pk" else parameter)
            if parameter == "key":
                values[parameter] = self.program.key
            elif hasattr(own, word):
                values[parameter], kinds[parameter] = getattr(own, word).pk, word
            else:
                assert parameter in given, (
                    f"Nothing fills <{parameter}> of {route.name}. In tests/rights/world.py, "
                    f"set own.{word} in stock(), or add the route to ARGUMENTS."
                )
                values[parameter] = word
        return values, kinds
