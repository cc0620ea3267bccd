"""Times the prediction of a large system from its stored parts lists. Run `python -m benchmarks.prediction`."""

import random
import time

from benchmarks.installation import scratch_installation

SIZES = (5_000, 50_000)


def measure(size: int) -> float:
    from apps.accounts.access import Access
    from apps.analyses.refresh import refresh_analysis
    from apps.prediction import services
    from apps.prediction.models import PartLine, Prediction
    from apps.programs.models import Item, Program

    chance, program = random.Random(0), Program.objects.create(key=f"p{size}", name="Benchmark")
    system = Item.objects.create(program=program, name="System", required_mtbf=100)
    lrus = Item.objects.bulk_create(Item(program=program, name=f"LRU {n}", parent=system) for n in range(size // 100))
    kinds = [
        ("resistor_rlr", "R"),
        ("capacitor_cdr", "R"),
        ("bjt", "JANTX"),
        ("ic_mos_digital_1000", "B"),
        ("diode_general", "JAN"),
    ]
    # The worst case: every line is by part stress, and no two are alike.
    PartLine.objects.bulk_create(
        PartLine(
            program=program,
            item=lrus[n % len(lrus)],
            quantity=2,
            method="stress",
            part_type=kinds[n % 5][0],
            quality=kinds[n % 5][1],
            inputs={"stress": chance.uniform(0.1, 0.7), "temperature_C": chance.uniform(40, 90)},
        )
        for n in range(size)
    )
    services.predictions_save(Access.for_operator(program), [prediction := Prediction(item=system, environment="AIF")])
    analysis = prediction.current_analysis()
    assert analysis is not None
    started = time.perf_counter()
    refresh_analysis(analysis)
    seconds = time.perf_counter() - started
    assert analysis.results.get().figures["complete"]
    return seconds


def main() -> None:
    with scratch_installation():
        small, large = map(measure, SIZES)
    print(f"{SIZES[0]:,} lines: {small:.2f} s. {SIZES[1]:,} lines: {large:.2f} s, {large / small:.1f} times as long.")


if __name__ == "__main__":
    main()
