"""Finds JDK 25."""

import os
import shutil
import sys
from pathlib import Path

# For runs that are short and not timed: start quickly, and format numbers the same everywhere.
QUICK_OPTIONS = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.language=en", "-Duser.country=US"]


def find_home() -> Path | None:
    """The folder named by JDK25_HOME, or else a JDK 25 installed beside the default JVM."""
    if home := os.environ.get("JDK25_HOME"):
        return Path(home)
    if default := shutil.which("java"):
        return min(Path(default).resolve().parent.parent.parent.glob("*-25*"), default=None)
    return None


def program(name: str) -> str:
    """The path of `java` or `javac`. Ends the script if there is none."""
    home = find_home()
    path = shutil.which(name, path=home / "bin") if home else None
    return path or sys.exit("JDK 25 not found: set JDK25_HOME")


def quick_java(*arguments: str | Path) -> list[str]:
    """The command that runs `java` with QUICK_OPTIONS."""
    return [program("java"), *QUICK_OPTIONS, *map(str, arguments)]
