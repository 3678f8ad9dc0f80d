"""leat and its peers. Each runs a workload in a fresh process and prints `ANSWER NANOSECONDS`."""

import functools
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from support import jdk
from support.paths import ROOT
from timing.process import Command, Failed, Missing, output

PEERS = ROOT / "benches" / "peers"

HARNESS = """
void main() throws Exception {
    long answer = run();
    long best = Long.MAX_VALUE;
    long end = System.nanoTime() + %dL;
    for (int calls = 0; calls < 3 || System.nanoTime() < end; calls++) {
        long start = System.nanoTime();
        if (run() != answer) throw new IllegalStateException("the answer changed");
        best = Math.min(best, System.nanoTime() - start);
    }
    System.out.println(answer + " " + best);
}
"""


@dataclass(frozen=True)
class Workload:
    name: str
    source: str
    seconds: float

    @staticmethod
    def read(path: Path, seconds: float) -> "Workload":
        return Workload(path.stem, path.read_text(encoding="utf-8"), seconds)

    @property
    def group(self) -> str:
        return self.name.split("-")[0]

    @property
    def program(self) -> str:
        """The same text for leat and for Java."""
        return self.source + HARNESS % (self.seconds * 1e9)


@dataclass(frozen=True)
class Timing:
    answer: int
    milliseconds: float


# Times a workload, or returns None if it has no form of it.
Engine = Callable[[Workload], Timing | None]


def measure(*commands: Command, files: dict[str, str] | None = None) -> Timing:
    """Run the commands in a scratch folder, and read what the last one prints."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (files or {}).items():
            Path(folder, name).write_text(text, encoding="utf-8")
        printed = [output(command, folder) for command in commands][-1]
    try:
        answer, nanoseconds = map(int, printed.split())
    except ValueError:
        raise Failed(f"printed {printed[:200]!r}") from None
    return Timing(answer, nanoseconds / 1e6)


@functools.cache
def build(crate: Path, binary: str, *flags: str) -> Path:
    output(["cargo", "build", "--quiet", "--release", "--locked", "--target-dir", "target", *flags], crate)
    return crate / "target" / "release" / binary


def leat(binary: Path, *flags: str) -> Callable[[Workload], Timing]:
    return lambda workload: measure([binary, "run", *flags, "workload.leat"], files={"workload.leat": workload.program})


def java() -> Engine:
    if not jdk.find_home():
        raise Missing("set JDK25_HOME")
    # Compile in a process of its own, so that javac does not pollute the JIT's profiles.
    commands = [jdk.program("javac"), "Workload.java"], [jdk.program("java"), "-XX:+UseParallelGC", "Workload"]
    return lambda workload: measure(*commands, files={"Workload.java": workload.program})


def scripts(command: Command, *patterns: str) -> Engine:
    """An engine that runs the first file under benches/peers to match a pattern, with the workload's name for `*`."""

    def run(workload: Workload) -> Timing | None:
        files = [PEERS / pattern.replace("*", workload.name) for pattern in patterns]
        file = next(filter(Path.exists, files), None)
        return measure([*command, file, str(workload.seconds)]) if file else None

    return run


def lua(program: str, *patterns: str) -> Engine:
    output([program, "-v"])
    return scripts([program, PEERS / "lua" / "measure.lua"], *patterns)


def rust() -> Engine:
    binary = build(PEERS, "leat-peers")
    names = output([binary, "names"]).split()
    return lambda load: measure([binary, "rust", load.name, str(load.seconds)]) if load.name in names else None


# By command-line name: the column's title, and what finds or builds the peer.
PEER_ENGINES: dict[str, tuple[str, Callable[[], Engine]]] = {
    "jdk": ("JDK 25", java),
    "rhai": ("Rhai", lambda: scripts([build(PEERS, "leat-peers"), "rhai"], "rhai/*.rhai")),
    "lua": ("Lua 5.4", lambda: lua("lua5.4", "lua/*.lua")),
    "luajit": ("LuaJIT", lambda: lua("luajit", "luajit/*.lua", "lua/*.lua")),
    "rust": ("Rust", rust),
}
