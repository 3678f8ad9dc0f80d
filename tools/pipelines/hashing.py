"""Pipelines and statements that show the order of a hash map or set.

Keys are drawn at random, so a bucket does not reach eight entries, where any order is right.
"""

import random
import string

from pipelines.templates import Table, fill

# Round the sizes at which tables grow.
SIZES = [1, 2, 3, 4, 6, 7, 8, 9, 11, 12, 13, 14, 17, 18, 23, 24, 25, 26, 40, 49, 50]

_MAPS = [
    *(
        f"new {name}<>({arguments})"
        for name in ["HashMap"] * 3 + ["ConcurrentHashMap", "Hashtable"]
        for arguments in ["", "", "$capacity", "$capacity, $load", "$other"]
    ),
    "HashMap.newHashMap($capacity)",
    "$keys.collect(Collectors.toMap(k -> k, k -> 1, Integer::sum))",
    "$keys.distinct().collect(Collectors.toMap(k -> k, k -> 1))",
    "$keys.collect(Collectors.groupingBy(k -> k, Collectors.summingInt(k -> 1)))",
    "$keys.collect(Collectors.groupingBy(k -> k, HashMap::new, Collectors.summingInt(k -> 1)))",
    "$keys.collect(Collectors.toMap(k -> k, k -> 1, Integer::sum, HashMap::new))",
    "$keys.collect(Collectors.toConcurrentMap(k -> k, k -> 1, Integer::sum))",
    "$keys.collect(Collectors.groupingByConcurrent(k -> k, Collectors.summingInt(k -> 1)))",
]
_MAP_STEPS = [
    "$keys.forEach(k -> m.put(k, 2));",
    "$keys.forEach(k -> m.putIfAbsent(k, 3));",
    "$keys.forEach(k -> m.merge(k, 1, Integer::sum));",
    "$keys.forEach(k -> m.computeIfAbsent(k, j -> 4));",
    "$keys.forEach(k -> m.compute(k, (j, n) -> n == null ? Integer.valueOf(5) : null));",
    "$keys.forEach(k -> m.computeIfPresent(k, (j, n) -> n + 1));",
    "$keys.forEach(m::remove);",
    "m.values().removeIf(n -> n == 1);",
    "m.putAll($other);",
    "m.clear();",
    "result(m);",
    "result(m.entrySet().stream().findFirst());",
    "result(new HashSet<>(m.keySet()));",
    "result(new HashMap<>(m));",
    "m.forEach((k, n) -> result(k));",
    "if (m instanceof HashMap<$type, Integer> h) result(h.clone());",
    "if (m instanceof Hashtable<$type, Integer> h) result(h.clone());",
]
_SETS = [
    *(f"new HashSet<>({arguments})" for arguments in ["", "$capacity", "$capacity, $load", "$keys.toList()"]),
    "HashSet.newHashSet($capacity)",
    "ConcurrentHashMap.newKeySet()",
    "$keys.collect(Collectors.toSet())",
    "$keys.collect(Collectors.toCollection(HashSet::new))",
]
_SET_STEPS = [
    "$keys.forEach(m::add);",
    "m.addAll($keys.toList());",
    "m.removeAll($keys.toList());",
    "m.retainAll($keys.toList());",
    "result(m.stream().limit(3).toList());",
    "result(m.stream().collect(Collectors.toSet()));",
]


def key(source: random.Random, kind: str) -> str:
    """A random literal of a class."""
    number, word = (
        source.randint(-500, 70000),
        "".join(source.choices(string.ascii_letters + "é", k=source.randint(1, 6))),
    )
    return {
        "Integer": str(number),
        "Long": f"{number * source.choice([1, 1, 4294967311])}L",
        "String": f'"{word}"',
        "Character": f"'{word[0]}'",
        "Double": str(number / 7),
        "Float": f"{number / 7:.2f}f",
        "Pair": f'new Pair("{word}", {number}L)',
        "Badge": f"new Badge({number})",
        "List<Integer>": f"List.of({number}, {len(word)})",
    }[kind]


def pipeline(source: random.Random) -> str:
    kind = source.choice(
        ["Integer", "String"] * 3 + ["Long", "Character", "Double", "Float", "Pair", "Badge", "List<Integer>"]
    )
    count = source.choice(SIZES)
    is_map = source.random() < 0.75
    table: Table = {
        "type": [kind],
        "pool": lambda: ", ".join(key(source, kind) for _ in range(count)),
        "keys": ["pool.stream()", "pool.stream().limit($part)", "pool.stream().skip($part)", "$twice"],
        "twice": ["Stream.concat(pool.stream(), pool.stream().limit($part))"],
        "part": lambda: source.randint(0, count),
        "capacity": [0, 1, 2, 3, 5, 12, 16, 17, 100],
        "load": ["0.3f", "0.5f", "0.75f", "1f"],
        "other": ["linked($keys)"],
        "start": _MAPS if is_map else _SETS,
        "step": _MAP_STEPS if is_map else _SET_STEPS,
        "steps": lambda: "$step " * source.randint(0, 4),
    }
    declared = "Map<$type, Integer>" if is_map else "Set<$type>"
    return fill(f"List<$type> pool = List.<$type>of($pool); {declared} m = $start; ${{steps}}result(m);", table, source)
