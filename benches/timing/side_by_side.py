"""The table of each workload on each engine."""

import statistics
import sys
from collections import defaultdict
from collections.abc import Callable

from timing import table
from timing.engines import Engine, Workload
from timing.process import Failed, expect

Summary = Callable[[list[float]], float]

SUMMARIES: dict[str, Summary] = {"geometric mean": statistics.geometric_mean, "median": statistics.median, "worst": min}


def compare(title: str, engines: dict[str, Engine], workloads: list[Workload]) -> None:
    """Time the engines in turn on each workload. The first gives the base for ratios, and the answer to match."""
    base, *others = engines
    ratios: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    failures: list[str] = []
    table.heading(f"{title}: ms for the fastest call (and as a multiple of {base})", "Workload", *engines)
    for workload in workloads:
        cells, timings = [], {}
        for name, engine in engines.items():
            try:
                timing = engine(workload)
                if timing is None:
                    cells.append("n/a")
                    continue
                timings[name] = timing
                expect(timing.answer, next(iter(timings.values())).answer)
            except Failed as failure:
                failures.append(f"{workload.name} on {name}: {failure}")
                cells.append("failed")
                continue
            cells.append(table.figure(timing.milliseconds))
            if name != base and base in timings:
                ratio = timing.milliseconds / timings[base].milliseconds
                ratios[workload.group][name].append(ratio)
                cells[-1] += f" ({table.figure(ratio)}x)"
        table.row(workload.name, *cells)
    for group, columns in ratios.items():
        size = sum(workload.group == group for workload in workloads)
        for label, summarize in SUMMARIES.items():
            table.row(f"**{group}, {label}**", "", *(summary(summarize, columns[name], size) for name in others))
    if failures:
        print("", *failures, sep="\n", file=sys.stderr)
        raise Failed(f"{len(failures)} of the runs")


def summary(summarize: Summary, ratios: list[float], group_size: int) -> str:
    if not ratios:
        return "n/a"
    partial = f" ({len(ratios)} of {group_size})" if len(ratios) < group_size else ""
    return f"**{table.figure(summarize(ratios))}x**{partial}"
