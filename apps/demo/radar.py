"""The demo's equipment, read from radar.toml."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

SYSTEM = "Radar set"
SYSTEM_MTBF = 75


@dataclass(frozen=True)
class Mode:
    name: str
    symptom: str
    part: str
    cause: str
    fix: str


@dataclass(frozen=True)
class Lru:
    name: str
    wuc: str
    supplier: str
    unit_cost: int
    required_mtbf: int
    current_mtbf: int
    growth_rate: float
    modes: list[Mode]
    quantity: int
    srus: list[str] = field(default_factory=list)


_listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
LRUS = [Lru(**lru | {"modes": [Mode(**mode) for mode in lru["modes"]]}) for lru in _listed["lru"]]
SUPPLIERS = list(dict.fromkeys(lru.supplier for lru in LRUS))
