"""Parallel reductions whose result shows where the source was split, and in what order its parts were combined.

Left out, because leat is documented to split them in plain halves: sorted collections, linked lists, `concat`, and
what comes out of a stateful stage other than `sorted` and `distinct`. So is `sorted` on a SORTED stream.
"""

import random

from pipelines.templates import Table, fill

_TABLE: Table = {
    "size": [*range(20), 31, 32, 33, 100, 257, 1023, 1024, 1025, 3100],
    "n": range(1, 6),
    "numbers": ["new Random($n).ints($size, -50, 5000).boxed().toList()"],
    "ordered": [
        "IntStream.range(0, $size).boxed()",
        "LongStream.rangeClosed(-$n, $size).mapToObj(x -> (int) x)",
        "Arrays.stream(new Random($n).ints($size, 0, 90).toArray()).boxed()",
        "$numbers.stream()",
        "new ArrayList<>($numbers).stream()",
        "new LinkedHashSet<>($numbers).stream()",
        "Stream.iterate(1, x -> x < $size, x -> x + 1)",
        "IntStream.iterate(1, x -> x < $size, x -> x + 1).boxed()",
        "Stream.iterate(1, x -> x + 1).limit($size).toList().stream()",
        '"a mill and its leat".chars().boxed()',
    ],
    "source": [
        "$ordered",
        "$ordered",
        "$ordered$stage.map(x -> x).sorted()",
        "$ordered$stage.distinct()",
        "new HashSet<>($numbers).stream()",
        "new HashMap<>(linked($numbers.stream())).entrySet().stream().map(e -> e.getKey() + e.getValue())",
        "new ConcurrentHashMap<>(linked($numbers.stream())).keySet().stream()",
    ],
    "stage": ["", "", ".map(x -> x * 7 % 1001)", ".filter(x -> x % 3 != 0)", ".flatMap(x -> Stream.of(x, x + 9))"],
    "end": [
        "reduce($n, Integer::sum)",
        "reduce(0, (a, b) -> a - b)",
        "reduce((a, b) -> a * 31 + b)",
        "reduce(1, (a, b) -> a + b, (a, b) -> a * b)",
        'reduce("", (a, b) -> a + b % 10, (a, b) -> "(" + a + " " + b + ")")',
        "mapToLong(x -> x).reduce(2, (a, b) -> a * 3 + b)",
        "mapToDouble(x -> 1.0 / (x + 0.3)).sum()",
        "mapToDouble(x -> x * 0.1).reduce(0, Double::sum)",
        "map(x -> x * 0.1f).reduce(0f, Float::sum)",
        "collect(Collectors.averagingDouble(x -> x * 1e-3))",
        "collect(Collectors.reducing($n, Integer::sum))",
        "collect(Collectors.groupingBy(x -> x % 3, Collectors.reducing($n, Integer::sum)))",
        "collect(Collectors.groupingBy(x -> x % 29 * 37, Collectors.counting()))",
        "collect(Collectors.groupingBy(x -> x % 29 * 37, HashMap::new, Collectors.counting()))",
        "collect(Collectors.toMap(x -> x % 19 * 21, x -> x, (a, b) -> a - b))",
        "map(x -> x % 23 * 41).collect(Collectors.toSet())",
        "collect(ArrayList<Integer>::new, ArrayList::add, (a, b) -> {})",
        'collect(StringBuilder::new, (a, b) -> a.append(b % 10), (a, b) -> a.append("|").append(b))',
        'collect(Collector.of(() -> new StringBuilder("<"), (a, b) -> a.append(b % 10), (a, b) -> b.append(a)))',
    ],
}


def pipeline(source: random.Random) -> str:
    return fill("result($source$stage.parallel().$end);", _TABLE, source)
