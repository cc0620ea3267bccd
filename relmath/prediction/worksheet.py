"""One part's calculation, which notes each input and factor as a model uses it."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from relmath.errors import InsufficientData, InvalidInput
from relmath.prediction import handbook


class Input(NamedTuple):
    value: float | str
    is_default: bool
    choices: Collection[str] = ()


@dataclass
class Worksheet:
    section: str
    environment: str
    quality_level: str
    given: Mapping[str, Any]
    defaults: Mapping[str, Any] = field(default_factory=dict)
    warmer_by: float = 0.0
    inputs: dict[str, Input] = field(default_factory=dict)
    factors: dict[str, float] = field(default_factory=dict)
    equation: str = ""
    rate: float = math.nan

    def _value(self, name: str, otherwise: Any, choices: Collection[str] = ()) -> Any:
        value = self.given.get(name, self.defaults.get(name, otherwise))
        if value is None:
            options = f" Use one of {', '.join(choices)}." if choices else ""
            raise InsufficientData(f"The model needs “{name}”, which has no default.{options}")
        self.inputs[name] = Input(value, name not in self.given, choices)
        return value

    def number(self, name: str, otherwise: float | None = None, *, least: float = 0, most: float = 1e9) -> float:
        value = self._value(name, otherwise)
        if isinstance(value, str) or not least <= value <= most:
            raise InvalidInput(f"“{name}” is {value}, and the model holds only from {least:g} to {most:g}.")
        return float(value)

    def positive(self, name: str, otherwise: float | None = None, most: float = 1e9) -> float:
        return self.number(name, otherwise, least=1e-9, most=most)

    def stress(self, most: float = 1) -> float:
        if (ratio := self.number("stress")) > most:
            limit = "past the part’s rating" if ratio > 1 else f"past the {most:g} at which the model ends"
            raise InvalidInput(f"A stress ratio of {ratio:g} is {limit}.")
        return ratio

    def celsius(self, least: float = -65, most: float = 200) -> float:
        usual = None
        if table := self.defaults.get("temperature_row"):
            usual = handbook.cell(
                handbook.rows("default_temperatures", quantity=table)[0], self.environment, "temperature"
            )
            usual = min(usual, self.defaults.get("temperature_cap_C", usual))
        temperature = self.number("temperature_C", usual, least=-273) + self.warmer_by
        if temperature > (rating := self.given.get("rated_max_C", math.inf)):
            raise InvalidInput(f"{temperature:g} °C is past the part’s rating of {rating:g} °C.")
        if not least <= temperature <= most:
            raise InvalidInput(f"{temperature:g} °C is outside the {least:g} to {most:g} °C for which the model holds.")
        return temperature

    def word(self, name: str, choices: Collection[str], otherwise: str | None = None) -> str:
        value = self._value(name, otherwise, choices)
        if (word := f"{value:g}" if isinstance(value, int | float) else value) not in choices:
            raise InvalidInput(f"“{name}” cannot be “{word}”. Use one of {', '.join(choices)}.")
        return word

    def row(self, table: str, column: str, name: str, otherwise: str | None = None, **wanted: str) -> dict[str, str]:
        """The row of the table that the input `name` picks."""
        options = handbook.rows_by(table, column, **wanted)
        return options[self.word(name, options.keys(), otherwise)]

    def chosen(self, factor: str, name: str, otherwise: str | None = None) -> float:
        return float(
            self.row("stress_choice_factors", "choice", name, otherwise, section=self.section, factor=factor)["value"]
        )

    def banded(self, factor: str, value: float, section: str = "") -> float:
        for row in handbook.rows("stress_band_factors", section=section or self.section, factor=factor):
            if value <= float(row["up_to_inclusive"] or "inf"):
                return float(row["value"])
        raise InvalidInput(f"{value:g} is beyond the handbook’s last band of {row['variable']}.")

    def base(self) -> dict[str, str]:
        return self.row("stress_base_rates", "type", "type", section=self.section)

    def quality(self, table: str) -> float:
        if "pi_Q" in self.given:
            return self.positive("pi_Q")
        if table == "microcircuit" and "screening_points" in self.given:
            return handbook.custom_screening_factor(self.positive("screening_points"))
        return handbook.quality_factor("stress_quality", table, self.quality_level)

    def surroundings(self, table: str) -> float:
        return handbook.cell(
            handbook.rows("stress_environment", table=table)[0], self.environment, "factor for this part"
        )

    def product(self, factors: dict[str, float]) -> None:
        self.solved(" ".join(factors), factors, math.prod(factors.values()))

    def solved(self, equation: str, factors: dict[str, float], rate: float) -> None:
        self.equation, self.factors, self.rate = f"λ = {equation}", factors, rate
