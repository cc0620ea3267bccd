"""Calculators answer one question from typed-in numbers, and store nothing."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from rest_framework.serializers import Serializer

from apps.analyses.kinds import Json
from apps.core.blocks import Block
from apps.core.problems import Problem, Refused
from relmath.errors import MethodError


class CalculatorForm(forms.Form):
    def as_request(self) -> Json:
        """What the API would be sent. The calculator's serializer checks it."""
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "", [])}


@dataclass(frozen=True)
class Calculator:
    name: str
    title: str
    summary: str
    help_page: str
    serializer: type[Serializer[Any]]
    compute: Callable[[Json], Json]
    form: type[CalculatorForm]
    example: dict[str, Any]  # the form's values behind "Try an example"
    present: Callable[[Json], Sequence[Block]]
    live: bool = False  # the answer follows the typing

    def answer(self, request: Any) -> Any:
        """One answer for an object, and a list of them for a list."""
        if not isinstance(request, list):
            return self.answer_one(request)
        answers, problems = [], []
        for number, case in enumerate(request, start=1):
            try:
                answers.append(self.answer_one(case))
            except Refused as refusal:
                problems += [Problem(f"Case {number}: {problem}") for problem in refusal.problems]
        if problems:
            raise Refused(problems)
        return answers

    def answer_one(self, request: Any) -> Json:
        if not isinstance(request, dict):
            raise Refused("Send a JSON object, or a list of them.")
        serializer = self.serializer(data=request)
        if not serializer.is_valid():
            raise Refused(
                Problem(message, "" if name == "non_field_errors" else name)
                for name, errors in serializer.errors.items()
                for message in _flatten(errors)
            )
        try:
            answer = self.compute(serializer.validated_data)
            json.dumps(answer, allow_nan=False)
        except MethodError as error:
            raise Refused(str(error)) from error
        except (ValueError, ArithmeticError) as error:
            raise Refused("These numbers are too extreme to give a finite answer. Check their units.") from error
        return answer


def _flatten(errors: Any) -> Iterator[str]:
    if isinstance(errors, dict):
        for key, inner in errors.items():
            place = f"Entry {key + 1}: " if isinstance(key, int) else "" if key == "non_field_errors" else f"{key}: "
            yield from (place + message for message in _flatten(inner))
    elif isinstance(errors, list):
        for index, inner in enumerate(errors):
            yield from _flatten(inner if isinstance(inner, str) else {index: inner})
    else:
        yield str(errors)


CALCULATORS: dict[str, Calculator] = {}


def register_calculator(calculator: Calculator) -> None:
    CALCULATORS[calculator.name] = calculator
