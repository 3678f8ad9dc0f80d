"""Measurements other than a workload's speed beside the peers."""

import dataclasses
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from support.paths import ROOT
from timing import engines, table
from timing.engines import Timing, Workload
from timing.process import Command, Failed, Missing, expect, output
from timing.side_by_side import compare

SCENARIOS = ROOT / "benches" / "scenarios"
PARALLEL_WORKLOADS = [ROOT / "benches" / "workloads" / "numeric-parallel.leat", SCENARIOS / "object-parallel.leat"]
LIMITS = ["--timeout", "1000", "--max-memory", "8000"]
LAUNCHES = 200
STREAMED_ELEMENTS = 5_000_000
FILE_BYTES = 2_000_000_000


def parallel(leat: Path, threads: int, seconds: float) -> None:
    def sequential(workload: Workload) -> Timing:
        return engines.leat(leat)(dataclasses.replace(workload, source=workload.source.replace(".parallel()", "")))

    runs: dict[str, engines.Engine] = {
        f"{threads} threads": engines.leat(leat, "--threads", str(threads)),
        "sequential": sequential,
    }
    compare("Parallel", runs, [Workload.read(path, seconds) for path in PARALLEL_WORKLOADS])


def limits(leat: Path, workloads: list[Workload]) -> None:
    compare(
        "Limits", {"no limits": engines.leat(leat), f"`{' '.join(LIMITS)}`": engines.leat(leat, *LIMITS)}, workloads
    )


def embedding() -> None:
    binary = engines.build(engines.PEERS, "embedding", "--features", "embedding", "--bin", "embedding")
    if subprocess.run([binary], check=False).returncode != 0:
        raise Failed("a target was missed, or a run went wrong")


def startup(leat: Path) -> None:
    table.heading(f"Start-up: ms from launch to exit, over {LAUNCHES} launches", "Command", "Fastest", "Median")
    commands: dict[str, Command] = {
        "leat -e 1": [leat, "-e", "1"],
        "lua5.4 -e 'print(1)'": ["lua5.4", "-e", "print(1)"],
    }
    for label, command in commands.items():
        try:
            times = [launch_milliseconds(command) for _ in range(LAUNCHES)]
            table.row(f"`{label}`", table.figure(min(times)), table.figure(statistics.median(times)))
        except Missing:
            table.row(f"`{label}`", "not installed", "")


def launch_milliseconds(command: Command) -> float:
    start = time.perf_counter()
    expect(output(command), "1")
    return (time.perf_counter() - start) * 1e3


def streaming_memory(leat: Path) -> None:
    table.heading("Memory of a streaming pipeline", "Elements", "Peak MB", "Seconds")
    for count in STREAMED_ELEMENTS, 10 * STREAMED_ELEMENTS:
        table.row(f"{count:,}", *footprint([leat, "run", SCENARIOS / "streaming.leat", str(count)], count // 5))


def file_memory(leat: Path) -> None:
    table.heading("Memory while counting a file's matching lines", "File", "Peak MB", "Seconds")
    block = "".join(f"{'INFO' if n % 10 else 'ERROR'},/item/{n},served from the cache\n" for n in range(10_000))
    repeats = FILE_BYTES // len(block) + 1
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "big.log")
        with log.open("w", encoding="utf-8") as file:
            file.writelines([block] * repeats)
        cells = footprint([leat, "run", SCENARIOS / "count-lines.leat", log], block.count("ERROR") * repeats)
        table.row(f"{log.stat().st_size / 1e9:.1f} GB", *cells)


def footprint(command: Command, answer: int) -> tuple[str, str]:
    """Peak resident megabytes and seconds. GNU time measures it: a child of Python would inherit Python's peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        expect(output(["time", "--format=%M %e", f"--output={report.name}", *command]), str(answer))
        kibibytes, seconds = report.read().split()
    return table.figure(int(kibibytes) * 1024 / 1e6), seconds
