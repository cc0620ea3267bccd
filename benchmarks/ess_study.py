"""Times an ESS study from its stored removals. Run `python -m benchmarks.ess_study`."""

import datetime
import resource
import time

import numpy as np

from benchmarks.installation import scratch_installation

SIZES = (100_000, 1_000_000)
LRUS = 20  # so few that every serial is in the top 25, and is looked at


def measure(size: int) -> float:
    from apps.accounts.access import Access
    from apps.analyses.refresh import refresh_analysis
    from apps.core.bulk import insert_rows
    from apps.ess import services
    from apps.ess.models import Study
    from apps.programs.models import Item, Program, Unit

    random, access = (
        np.random.default_rng(0),
        Access.for_operator(Program.objects.create(key=f"p{size}", name="Benchmark")),
    )
    items = Item.objects.bulk_create(
        Item(program=access.program, name=f"LRU {n}", unit_cost=50_000) for n in range(LRUS)
    )
    insert_rows(
        Unit(program=access.program), ("item_id", "serial"), ((items[n % LRUS].pk, f"S{n}") for n in range(size // 10))
    )
    units = list(access.live(Unit).order_by("pk").values_list("item", "pk"))
    weights = np.where(random.random(len(units)) < 0.1, 4.0, 1.0)
    days = [datetime.date(2025, 1, 1) + datetime.timedelta(day) for day in range(365)]
    drawn = zip(
        random.choice(len(units), size, p=weights / weights.sum()), random.integers(365, size=size), strict=True
    )
    rows = ((*units[unit], days[day], "126"[n % 3], f"J{n}") for n, (unit, day) in enumerate(drawn))
    services.removals_add(access, ("item_id", "unit_id", "date", "removal_class", "job"), rows)
    services.studies_save(access, [study := Study(name="Benchmark", age_years=3, cost_per_removal=3000)])
    analysis = study.current_analysis()
    assert analysis is not None
    started = time.perf_counter()
    refresh_analysis(analysis)
    seconds = time.perf_counter() - started
    assert analysis.results.get().figures["units_listed"]
    return seconds


if __name__ == "__main__":
    with scratch_installation():
        small, large = map(measure, SIZES)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{SIZES[0]:,} removals: {small:.1f} s. {SIZES[1]:,}: {large:.1f} s, "
        f"{large / small:.1f} times as long. Peak {peak:.0f} MB."
    )
