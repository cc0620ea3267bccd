"""Confidence limits, and the tests that reach them."""

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.calculators import Calculator, CalculatorForm
from apps.analyses.fields import OPTIONAL
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.blocks import Facts, Statement, figure, risk
from apps.core.forms import PercentField, confidence_field
from apps.core.wording import amount, count, estimate, level, percent
from relmath.demonstration import attributes
from relmath.demonstration.design import length_to_show
from relmath.mtbf import mtbf_interval, mtbf_lower_bound


def failures_field() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=10**7, default=0)


def one_sided_field() -> PercentField:
    return PercentField(label="Confidence (%)", min_value=50, max_value=99.9, initial=0.9, help_text="One-sided.")


class LimitsSerializer(StrictFields):
    hours = fields.hours(positive=True)
    failures = failures_field()
    confidence = fields.confidence()
    ended = serializers.ChoiceField(["time", "failure"], default="time")


def compute_limits(request: Json) -> Json:
    hours, failures, confidence = (request[name] for name in ("hours", "failures", "confidence"))
    ended = {"failure_terminated": request["ended"] == "failure"}
    both, lower = (
        mtbf_interval(hours, failures, confidence, **ended),
        mtbf_lower_bound(hours, failures, confidence, **ended),
    )
    return {
        "mtbf": hours / failures if failures else None,
        "lower": both.lower,
        "upper": both.upper,
        "one_sided_lower": lower,
        "summary": (
            f"With {level(confidence)} confidence the MTBF is at least {estimate(lower)} h, "
            "if the failure rate is constant."
        ),
    }


class LimitsForm(CalculatorForm):
    hours = forms.FloatField(label="Combined hours")
    failures = forms.IntegerField()
    confidence = confidence_field()
    ended = forms.ChoiceField(
        label="The test was stopped", choices=[("time", "By the clock"), ("failure", "At a failure")]
    )


LIMIT_LABELS = {
    "mtbf": "Observed MTBF",
    "one_sided_lower": "One-sided lower limit",
    "lower": "Two-sided lower limit",
    "upper": "Two-sided upper limit",
}
MTBF_LIMITS = Calculator(
    name="mtbf-limits",
    title="MTBF confidence limits",
    summary="χ² limits from hours and failures.",
    help_page="methods/demonstration#limits",
    serializer=LimitsSerializer,
    compute=compute_limits,
    form=LimitsForm,
    example={"hours": 820, "failures": 7, "confidence": 80, "ended": "failure"},
    present=lambda found: [
        Statement(found["summary"]),
        Facts("", [(label, figure(found[key], unit="h")) for key, label in LIMIT_LABELS.items()]),
    ],
)


class LengthSerializer(StrictFields):
    mtbf = fields.hours(positive=True, help_text="To be shown.")
    confidence = fields.fraction(0.5, 0.999, default=0.9)
    failures = failures_field()
    true_mtbf = fields.hours(positive=True, **OPTIONAL)
    hours = fields.hours(positive=True, help_text="To get the chances for a test of this length instead.", **OPTIONAL)


def compute_length(request: Json) -> Json:
    mtbf, failures = request["mtbf"], request["failures"]
    needed, true_mtbf = mtbf * length_to_show(request["confidence"], failures), request.get("true_mtbf") or mtbf
    hours = request.get("hours") or needed
    allowed = f"at most {count(failures, 'failure')}" if failures else "no failure"
    chances = dict(
        zip(("exactly", "at_most", "at_least"), attributes.poisson_chances(hours / true_mtbf, failures), strict=True)
    )
    summary = (
        f"Showing an MTBF of {amount(mtbf)} h with {level(request['confidence'])} "
        f"confidence takes {estimate(needed)} h with {allowed}."
    )
    return {
        "hours": needed,
        "summary": summary,
        "chances": chances,
        "chances_of": f"{count(failures, 'failure')} in {estimate(hours)} h, at a true MTBF of {amount(true_mtbf)} h",
    }


class LengthForm(CalculatorForm):
    mtbf = forms.FloatField(label="MTBF to show (h)")
    confidence = one_sided_field()
    failures = forms.IntegerField(label="Failures allowed", initial=0)
    true_mtbf = forms.FloatField(label="True MTBF (h)", required=False, help_text="For the chance of passing.")
    hours = forms.FloatField(label="Chances for a test of (h)", required=False)


TEST_LENGTH = Calculator(
    name="test-length",
    title="Zero-failure test length",
    summary="The hours that show an MTBF with no failure, or with a few, and the chance of passing.",
    help_page="methods/demonstration#limits",
    serializer=LengthSerializer,
    compute=compute_length,
    form=LengthForm,
    example={"mtbf": 80, "confidence": 90, "failures": 0, "true_mtbf": 400},
    present=lambda found: [
        Statement(found["summary"]),
        Facts(
            f"The chance of {found['chances_of']}",
            [(name.replace("_", " ").capitalize(), risk(value)) for name, value in found["chances"].items()],
        ),
    ],
)


class PassFailSerializer(StrictFields):
    trials = serializers.IntegerField(min_value=1, max_value=10**9, **OPTIONAL)
    failures = failures_field()
    reliability = fields.fraction(0.01, 0.9999999, **OPTIONAL)
    confidence = fields.fraction(0.5, 0.999, default=0.9)

    def validate(self, attrs: Json) -> Json:
        if not attrs.get("trials") and not attrs.get("reliability"):
            raise serializers.ValidationError("Give the trials run, the reliability to show, or both.")
        return attrs


def compute_pass_fail(request: Json) -> Json:
    trials, failures, reliability, confidence = (
        request.get(name) for name in ("trials", "failures", "reliability", "confidence")
    )
    assert failures is not None
    assert confidence is not None
    found: Json = {}
    sentences = []
    if trials:
        half = (1 + confidence) / 2
        found["one_sided_lower"] = attributes.reliability_lower_bound(trials, failures, confidence)
        found["lower"] = attributes.reliability_lower_bound(trials, failures, half)
        found["upper"] = attributes.reliability_upper_bound(trials, failures, half)
        sentences.append(
            f"With {level(confidence)} confidence the reliability is at least {percent(found['one_sided_lower'], 2)}; "
            f"two-sided, {percent(found['lower'], 2)} to {percent(found['upper'], 2)}."
        )
    if reliability:
        found["trials_needed"] = attributes.trials_needed(reliability, confidence, failures)
        sentences.append(
            f"Showing {level(reliability)} takes {count(found['trials_needed'], 'trial')} "
            f"with {count(failures, 'failure')}."
        )
    if trials and reliability:
        found["confidence_shown"] = attributes.confidence_shown(trials, failures, reliability)
        sentences.append(f"These trials show it with {percent(found['confidence_shown'], 1)} confidence.")
    return found | {"summary": " ".join(sentences)}


class PassFailForm(CalculatorForm):
    trials = forms.IntegerField(label="Trials run", required=False)
    failures = forms.IntegerField(initial=0)
    reliability = PercentField(label="Reliability to show (%)", required=False, min_value=1, max_value=99.99999)
    confidence = one_sided_field()


PASS_FAIL = Calculator(
    name="pass-fail",
    title="Pass/fail test",
    summary="Exact binomial bounds on reliability, and the trials that a claim takes.",
    help_page="methods/demonstration#limits",
    serializer=PassFailSerializer,
    compute=compute_pass_fail,
    form=PassFailForm,
    example={"trials": 50, "failures": 5, "reliability": 80, "confidence": 90},
    present=lambda found: [Statement(found["summary"])],
)
