"""A status is words and a symbol first, and a colour second."""

from dataclasses import dataclass
from typing import Literal

Tone = Literal["good", "watch", "bad", "unknown", "neutral"]
SYMBOLS: dict[Tone, str] = {"good": "✓", "watch": "▲", "bad": "✕", "unknown": "?", "neutral": ""}
WORST_FIRST: list[Tone] = ["bad", "watch", "unknown", "neutral", "good"]


@dataclass(frozen=True)
class Status:
    label: str
    tone: Tone = "neutral"

    def __str__(self) -> str:
        return self.label

    @property
    def symbol(self) -> str:
        return SYMBOLS[self.tone]

    @property
    def rank(self) -> int:
        return WORST_FIRST.index(self.tone)
