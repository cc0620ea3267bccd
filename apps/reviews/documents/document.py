"""What every writer takes: titled sections of the blocks that pages also show."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from apps.core import wording
from apps.core.blocks import Block, Facts, Grid
from apps.core.status import Status

Progress = Callable[[float], None]
TONES = {"good": "00664b", "watch": "8a5200", "bad": "b02a12", "unknown": "55606e", "neutral": "232b36"}
CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")  # XML cannot hold these


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    title: str
    lines: Sequence[str]  # under the title
    marking: str
    sections: Sequence[Section]

    def walk(self, progress: Progress) -> Iterator[tuple[Section, Block]]:
        pairs = [(section, block) for section in self.sections for block in section.blocks]
        for done, pair in enumerate(pairs):
            progress(done / len(pairs))
            yield pair


def text_of(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(text_of, value)) or "–"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, float):
        return wording.amount(value)
    return "–" if value in (None, "") else CONTROL.sub("", str(value))


def colour_of(value: Any) -> str:
    return TONES[value.tone if isinstance(value, Status) else "neutral"]


def as_grid(block: Facts | Grid) -> Grid:
    return block if isinstance(block, Grid) else Grid(block.title, ["", ""], block.pairs, block.note)
