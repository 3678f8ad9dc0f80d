"""Runs numbered pipelines, many to a process, and returns what each printed."""

import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import jdk

Pipelines = dict[int, str]
Outputs = dict[int, str]

PRELUDE = Path(__file__).with_name("prelude.java")
BATCH_SIZE = 500  # A class file has room for only so many lambdas.


def program(pipelines: Pipelines) -> str:
    """One source file that is both a compact Java program and a leat script."""
    methods = "".join(f"void p{number}() {{ {text} }}\n" for number, text in pipelines.items())
    calls = "".join(f"    attempt({number}, () -> p{number}());\n" for number in pipelines)
    return f"{PRELUDE.read_text(encoding='utf-8')}\n{methods}\nvoid main() {{\n{calls}}}\n"


def on_jdk(pipelines: Pipelines, threads: int) -> Outputs:
    """Ends the script if a pipeline does not compile or finish, since that is a fault in the generator."""

    def run_batch(batch: Pipelines) -> Outputs:
        helpers = f"-Djava.util.concurrent.ForkJoinPool.common.parallelism={max(threads - 1, 1)}"
        outputs, problem = launch(jdk.quick_java("-Dstdout.encoding=UTF-8", helpers), "Batch.java", batch, timeout=600)
        if len(outputs) < len(batch):
            sys.exit(f"the JDK did not run every pipeline: {problem}")
        return outputs

    with ThreadPoolExecutor(max_workers=2) as pool:
        batches = pool.map(run_batch, split(pipelines, BATCH_SIZE))
        return {number: output for outputs in batches for number, output in outputs.items()}


def on_leat(command: list[str], pipelines: Pipelines) -> Outputs:
    """A pipeline that stops the process gets the reason as its output, and the others still run."""
    outputs: Outputs = {}
    waiting = split(pipelines, BATCH_SIZE)
    while waiting:
        batch = waiting.pop()
        finished, problem = launch(command, "batch.leat", batch, timeout=10 + len(batch) / 10)
        outputs |= finished
        rest = {number: text for number, text in batch.items() if number not in finished}
        if len(batch) == 1:
            outputs |= dict.fromkeys(rest, problem)
        elif rest:
            waiting += split(rest, (len(rest) + 1) // 2)
    return outputs


def split(pipelines: Pipelines, size: int) -> list[Pipelines]:
    items = list(pipelines.items())
    return [dict(items[start : start + size]) for start in range(0, len(items), size)]


def launch(command: list[str], file_name: str, batch: Pipelines, timeout: float) -> tuple[Outputs, str]:
    """The outputs of the pipelines that finished, and how the process ended."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, file_name).write_text(program(batch), encoding="utf-8")
        try:
            done = subprocess.run([*command, file_name], cwd=folder, capture_output=True, timeout=timeout, check=False)
            printed, ending = done.stdout, f"exit {done.returncode}\n{done.stderr.decode(errors='replace')[:3000]}"
        except subprocess.TimeoutExpired as expired:
            printed, ending = expired.stdout or b"", f"no answer in {timeout:.0f} s"
    lines = re.findall(r"^(\d+):(.*) \$$", printed.decode(errors="replace"), flags=re.MULTILINE)
    return {int(number): events.strip() for number, events in lines}, ending
