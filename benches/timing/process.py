"""Runs the programs under measurement."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]

TIMEOUT_SECONDS = 900


class Failed(Exception):
    """A run ended badly or gave a wrong answer."""


class Missing(Exception):
    """A program that a measurement needs is not there."""


def output(command: Command, folder: str | Path | None = None) -> str:
    """What the command prints."""
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=TIMEOUT_SECONDS, check=False)
    except FileNotFoundError:
        raise Missing(f"{command[0]} was not found") from None
    except subprocess.TimeoutExpired:
        raise Failed(f"no answer in {TIMEOUT_SECONDS} s") from None
    if done.returncode != 0:
        raise Failed(f"exit {done.returncode}: {done.stderr.strip()[-600:]}")
    return done.stdout.strip()


def expect(actual: object, expected: object) -> None:
    if actual != expected:
        raise Failed(f"the answer is {actual}, not {expected}")
