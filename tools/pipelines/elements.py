"""The kinds of stream, and pure expressions over their elements.

`$x` is the element. Integers stay far from 32-bit overflow, where leat differs from Java.
Doubles stay short binary fractions, so their sums are exact in any order.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    stream: str
    element: str
    boxed: str

    @property
    def primitive(self) -> bool:
        return self.stream != "Stream"


INT = Kind("IntStream", "int", "Integer")
LONG = Kind("LongStream", "long", "Long")
DOUBLE = Kind("DoubleStream", "double", "Double")
INTEGER = Kind("Stream", "Integer", "Integer")
STRING = Kind("Stream", "String", "String")

PRIMITIVES = (INT, LONG, DOUBLE)
OBJECTS = (INTEGER, STRING)
KINDS = PRIMITIVES + OBJECTS

# Every table below is keyed by `Kind.boxed`.

VALUES = {
    "Integer": [str(n) for n in range(-4, 13)],
    "Long": [f"{n}L" for n in range(-4, 13)],
    "Double": [str(n / 4) for n in range(-6, 14)] + ["-0.0", "Double.NaN"],
    "String": [
        f'"{word}"' for word in ["", "a", "b", "ab", "Ba", "mill", "leat", "weir", "Weir", "7", "42", "é", "zz"]
    ],
}

_INTEGER_TESTS = ["$x % 2 == 0", "$x % 3 != 1", "$x > $n", "$x < 9", "$x != $n", "$x >= 0 && $x < 700", "($x & 4) == 0"]
TESTS = {
    "Integer": _INTEGER_TESTS,
    "Long": _INTEGER_TESTS,
    "Double": ["$x > 0.5", "$x < $n", "$x != Math.floor($x)", "!Double.isNaN($x)", "$x % 2 < 1 || $x > 8"],
    "String": ["!$x.isEmpty()", "$x.length() < 3", '$x.compareTo("b") < 0', '!$x.contains("1")', '!$x.equals("a")'],
}

_INTEGER_MAPS = [
    "$x + $n",
    "-$x",
    "$x / 2",
    "$x % 5",
    "$x * 7 % 11",
    "$x % 100 * ($x % 7)",
    "$x ^ 5",
    "$x >> 1",
    "($x & 63) << 1",
    "Math.abs($x - 6)",
    "Math.floorMod($x, -4)",
    "Math.max($x, 3)",
    "$x % 2 == 0 ? $x / 2 : $x + 3",
]
_NUMBER_TO_STRING = ['"" + $x', '$x + "a"', "String.valueOf($x)", '$x > 2 ? "high" : "low"']

# From one type (the first key) to another.
CONVERSIONS = {
    "Integer": {
        "Integer": _INTEGER_MAPS,
        "Long": ["(long) $x", "$x * 3L % 17", "$x - 1L"],
        "Double": ["(double) $x", "$x / 4.0", "$x % 8 + 0.5"],
        "String": [*_NUMBER_TO_STRING, '"ab".repeat($x & 3)'],
    },
    "Long": {
        "Integer": ["(int) $x", "(int) ($x % 9)", "Long.signum($x)"],
        "Long": _INTEGER_MAPS,
        "Double": ["(double) $x", "$x * 0.25"],
        "String": _NUMBER_TO_STRING,
    },
    "Double": {
        "Integer": ["(int) $x", "(int) Math.ceil($x)", "Double.compare($x, 0.0)"],
        "Long": ["(long) $x", "Math.round($x)"],
        "Double": ["$x + 0.5", "-$x", "$x / 2", "$x * 2 % 64", "Math.rint($x)", "Math.floor(Math.sqrt($x))"],
        "String": _NUMBER_TO_STRING,
    },
    "String": {
        "Integer": ["$x.length()", "$x.indexOf('a')", "$x.hashCode() % 100"],
        "Long": ["(long) $x.length()", "$x.chars().distinct().count()"],
        "Double": ["$x.length() / 2.0"],
        "String": ["$x.toUpperCase()", '$x + "b"', "$x.substring($x.length() / 2)", "$x.replace('a', '1')"],
    },
}

# Same-type maps with no side effect that throw on some elements.
PARTIAL_MAPS = {
    "Integer": ["60 / ($x - $n)", "60 % ($x - $n)"],
    "Long": ["60 / ($x - $n)", "60 % ($x - $n)"],
    "Double": ["(double) (60 / (int) $x)"],
    "String": ['"" + Integer.parseInt($x) % 10'],
}

# Operators on `a` and `b` whose result stays small however often they are applied.
_INTEGER_FOLDS = ["(a * 3 + b) % 1009", "(a - b) % 100", "Math.max(a, b)"]
FOLDS = {
    "Integer": _INTEGER_FOLDS,
    "Long": _INTEGER_FOLDS,
    "Double": ["(a - b) % 64", "Math.min(a, b)"],
    "String": ["b + a.length()", "a.compareTo(b) < 0 ? b : a"],
}

# Associative operators, each with its identity.
MONOIDS = {
    "Integer": [("0", "Integer::sum"), ("0", "(a, b) -> a ^ b"), ("Integer.MIN_VALUE", "Math::max")],
    "Long": [("0L", "Long::sum"), ("-1L", "(a, b) -> a & b"), ("Long.MAX_VALUE", "Math::min")],
    "Double": [("0.0", "Double::sum"), ("Double.NEGATIVE_INFINITY", "Math::max")],
    "String": [('""', "String::concat"), ('""', "(a, b) -> b.length() > a.length() ? b : a")],
}
