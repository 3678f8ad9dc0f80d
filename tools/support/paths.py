"""Where things are in the repository."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
JAVA_SOURCES = ROOT / "tools" / "java"
CONFORMANCE = ROOT / "tests" / "conformance"
