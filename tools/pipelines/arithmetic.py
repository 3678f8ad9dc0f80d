"""Pipelines whose ints and longs overflow, and whose floats round."""

import random
from collections.abc import Callable

from pipelines.templates import Table, fill

EDGES = {
    "int": ["Integer.MAX_VALUE", "Integer.MIN_VALUE", "0", "-1", "1", "7", "46341", "65536", "-2000000000", "1 << 30"],
    "long": ["Long.MAX_VALUE", "Long.MIN_VALUE", "0L", "-1L", "5L", "3037000500L", "-4000000000L", "1L << 62"],
    "float": ["0.1f", "-0f", "1e10f", "16777216f", "2.5f", "1e-4f", "Float.MAX_VALUE", "Float.MIN_VALUE", "Float.NaN"],
}

_INTEGER_MAPS = [
    *(f"x {operator} ($value)" for operator in ["+", "-", "*", "/", "%", "^"]),
    *(f"x {shift} $distance" for shift in ["<<", ">>", ">>>"]),
    *(f"Math.{name}(x, $value)" for name in ["addExact", "subtractExact", "multiplyExact", "floorDiv", "floorMod"]),
    *(f"Math.{name}(x)" for name in ["abs", "absExact", "negateExact", "incrementExact"]),
    *(f"$boxed.{name}(x)" for name in ["reverse", "highestOneBit", "hashCode", "bitCount"]),
    "x * x",
    "x * 31 + 17",
    "-x",
    "~x",
    "(short) x",
    "(int) (x * 1.5f)",
    "$boxed.rotateLeft(x, $distance)",
]
_INTEGER_ENDS = [
    "sum()",
    "average()",
    "summaryStatistics()",
    "reduce($value, $boxed::sum)",
    "reduce(1, (a, b) -> a * b)",
    "reduce(Math::addExact)",
    "boxed().toList().hashCode()",
    "boxed().reduce($boxed::max).map(n -> n.getClass().getSimpleName() + n)",
    "boxed().collect(Collectors.summing$Kind(x -> x))",
    "boxed().collect(Collectors.summingLong(x -> x))",
    "boxed().collect(Collectors.averaging$Kind(x -> x))",
    "boxed().collect(Collectors.counting()).equals(3L)",
    'mapToObj(x -> String.format("%d %x %o %,d", x, x, x, x)).toList()',
    "mapToObj(x -> (Object) x).map(x -> x instanceof Long).toList()",
    "mapToObj(x -> (float) x).toList()",
    "mapToObj($boxed::toHexString).toList()",
    "sorted().distinct().boxed().toList()",
    "collect(Atomic$boxed::new, Atomic$boxed::addAndGet, (a, b) -> a.addAndGet(b.get()))",
]
_FLOAT_MAPS = [
    *(f"x {operator} $value" for operator in ["+", "-", "*", "/", "%"]),
    *(f"Math.{name}(x)" for name in ["abs", "ulp", "nextUp", "signum"]),
    "x / 3",
    "x + 16777217",
    "x * 3037000500L",
    "(float) (x * 0.1)",
    "(float) Math.sqrt(x)",
    "Math.max(x, $value)",
    "Float.parseFloat(String.valueOf(x))",
]
_FLOAT_ENDS = [
    "toList()",
    "sorted().distinct().toList()",
    "toList().hashCode()",
    "reduce(0f, Float::sum)",
    "max(Float::compare)",
    "map(x -> Math.round(x)).toList()",
    "map(x -> (long) (float) x).toList()",
    "map(x -> x + 0.1).toList()",
    "map(x -> x == 0.1 || x > 16777217).toList()",
    'map(x -> String.format("%s %.3f %e", x, x, x)).toList()',
    "mapToDouble(x -> x).sum()",
    "mapToInt(Float::floatToIntBits).sum()",
    "collect(Collectors.averagingDouble(Float::doubleValue))",
]


def pipeline(source: random.Random) -> str:
    element = source.choice(list(EDGES))
    is_float = element == "float"
    choices: dict[str, Callable[[], object]] = {
        "int": lambda: source.randint(-(2**31) + 1, 2**31 - 1),
        "long": lambda: f"{source.randint(-(2**63) + 1, 2**63 - 1)}L",
        "float": lambda: f"{source.uniform(0, 1000):.3f}f",
    }
    anywhere = choices[element]
    table: Table = {
        "Kind": [element.title()],
        "boxed": ["Integer" if element == "int" else element.title()],
        "value": lambda: source.choice(EDGES[element]) if source.random() < 0.6 else anywhere(),
        "values": lambda: ", ".join(["$value"] * source.randint(2, 6)),
        "distance": [1, 7, 31, 32, 33, 63, 65, -1],
        "size": [3, 70, 600, 2100],
        "map": _FLOAT_MAPS if is_float else _INTEGER_MAPS,
        "maps": lambda: ".map(x -> $map)" * source.randint(0, 3),
        "end": _FLOAT_ENDS if is_float else _INTEGER_ENDS,
    }
    if is_float:
        starts = ["Stream.of($values)", "IntStream.range(0, $size).mapToObj(i -> i * $value)"]
    else:
        starts = [
            "${Kind}Stream.of($values)",
            f"Arrays.stream(new {element}[] {{$values}})",
            "${Kind}Stream.range(0, $size).map(i -> i * ($value))",
            "${Kind}Stream.iterate($value, i -> i * 3 + 1).limit($size)",
        ]
    return fill(f"result({source.choice(starts)}$maps.$end);", table, source)
