"""The sources, stages and terminals that pipelines are made of, as templates.

`Chain.expand` in generate.py says what each `$name` stands for.
"""

from dataclasses import dataclass
from enum import Flag, auto

from pipelines.elements import DOUBLE, INT, INTEGER, KINDS, LONG, OBJECTS, PRIMITIVES, STRING, Kind


class Trait(Flag):
    NONE = 0
    SEQUENTIAL = auto()  # Its result in parallel is unspecified.
    ENDLESS = auto()  # A source that needs a limit.
    STEADY = auto()  # A stage that keeps yielding for as long as it is fed, so it may come before that limit.
    BURSTS = auto()  # A stage that may yield many elements for one.
    PUSHES = auto()  # A stage whose burst cannot be stopped halfway.
    SORTS = auto()
    STOPS_AT_ONCE = auto()
    GATHERS = auto()
    COLLECTS = auto()
    PULLS = auto()  # The JDK may read what comes before it through a spliterator, one element at a time.
    NESTS = auto()  # It holds another pipeline.


@dataclass(frozen=True)
class Step:
    template: str
    kinds: tuple[Kind, ...] = KINDS
    traits: Trait = Trait.NONE
    result: Kind | None = None
    weight: int = 1


SOURCES = [
    Step("$stream.of($values)", weight=8),
    Step("$stream.of($value)"),
    Step("Arrays.stream(new $element[] {$values})", weight=2),
    Step("Arrays.stream(new $element[] {$value, $values}, 1, 3)"),
    Step("$stream.${witness}empty()", traits=Trait.SEQUENTIAL),
    Step("$stream.${witness}builder().add($value).add($value).add($value).build()"),
    Step("$stream.iterate($value, $map)", traits=Trait.ENDLESS, weight=2),
    Step("$stream.generate($supplier)", traits=Trait.ENDLESS | Trait.SEQUENTIAL),
    Step("$stream.range(-$n, $size)", (INT, LONG), weight=6),
    Step("$stream.rangeClosed($n, $size)", (INT, LONG), weight=2),
    Step("$stream.iterate($n, $x -> $x < $size, $x -> $x + 2)", (INT, LONG, INTEGER)),
    Step("$stream.iterate(0, $x -> $x + 1).filter($x -> $x % 3 == 1)", (INT, LONG, INTEGER), Trait.ENDLESS),
    Step("Arrays.stream(new Random($n).ints($size, -9, 40).toArray())", (INT,), weight=2),
    Step("Arrays.stream(new Random($n).longs($size, -9, 40).toArray())", (LONG,), weight=2),
    Step("new Random($n).ints($size, 0, 10)", (INT,), Trait.SEQUENTIAL),
    Step('"a mill leat".chars()', (INT,)),
    Step(
        "Arrays.stream(IntStream.range(0, $size).mapToDouble($x -> $x * 5 % 23 / 4.0).toArray())", (DOUBLE,), weight=4
    ),
    Step("new Random($n).ints($size, -9, 40).boxed().toList().stream()", (INTEGER,), weight=3),
    Step('IntStream.range(0, $size).mapToObj($x -> "a" + $x * 7 % 31).toList().stream()', (STRING,), weight=3),
    Step("List.of($values).stream()", OBJECTS, weight=2),
    Step("new LinkedList<$element>(List.of($values)).stream()", OBJECTS),
    Step("new ArrayDeque<$element>(List.of($values)).stream()", OBJECTS),
    Step("new TreeSet<$element>(List.of($values)).stream()", OBJECTS, weight=2),
    Step("new LinkedHashSet<$element>(List.of($values)).stream()", OBJECTS),
    Step("Collections.nCopies($size, $value).stream()", OBJECTS),
    Step("Optional.of($value).stream()", OBJECTS),
    Step("Stream.<$element>ofNullable(null)", OBJECTS, Trait.SEQUENTIAL),
    Step("StreamSupport.stream(Spliterators.spliteratorUnknownSize(List.of($values).iterator(), 16), false)", OBJECTS),
    Step('Pattern.compile(",").splitAsStream("b,a,,42,ab,a")', (STRING,)),
    Step('"weir\\n7\\n\\nmill".lines()', (STRING,)),
]

_NESTED = Trait.BURSTS | Trait.NESTS
_GATHER = Trait.GATHERS | Trait.BURSTS

STAGES = [
    Step(".map($map)", traits=Trait.STEADY, weight=8),
    Step(".filter($test)", weight=8),
    Step(".peek($action)", traits=Trait.STEADY | Trait.SEQUENTIAL, weight=5),
    Step(".limit($count)", traits=Trait.STEADY, weight=4),
    Step(".limit(0)", traits=Trait.STOPS_AT_ONCE),
    Step(".skip($n)", traits=Trait.STEADY, weight=3),
    Step(".takeWhile($test)", weight=2),
    Step(".dropWhile($test)", weight=2),
    Step(".distinct()", weight=4),
    Step(".sorted()", traits=Trait.SORTS | Trait.BURSTS, weight=5),
    Step(".sorted($order)", OBJECTS, Trait.SORTS | Trait.BURSTS, weight=3),
    Step(".onClose($handler)", traits=Trait.STEADY, weight=4),
    Step(".boxed()", (INT,), Trait.STEADY, INTEGER, weight=3),
    Step(".asLongStream()", (INT,), Trait.STEADY, LONG),
    Step(".asDoubleStream()", (INT, LONG), Trait.STEADY, DOUBLE),
    Step(".mapToInt($map)", (LONG, DOUBLE, *OBJECTS), Trait.STEADY, INT),
    Step(".mapToLong($map)", (INT, DOUBLE, *OBJECTS), Trait.STEADY, LONG),
    Step(".mapToDouble($map)", (INT, LONG, *OBJECTS), Trait.STEADY, DOUBLE),
    *(Step(".mapToObj($map)", PRIMITIVES, Trait.STEADY, kind) for kind in OBJECTS),
    *(Step(".map($map)", OBJECTS, Trait.STEADY, kind) for kind in OBJECTS),
    Step(".flatMap($inner)", traits=_NESTED, weight=5),
    Step(".flatMapToInt($inner)", OBJECTS, _NESTED, INT),
    Step(".flatMapToLong($inner)", OBJECTS, _NESTED, LONG),
    Step(".flatMapToDouble($inner)", OBJECTS, _NESTED, DOUBLE),
    Step(".${witness}mapMulti($emitter)", traits=Trait.BURSTS | Trait.PUSHES, weight=2),
    Step(".mapMultiToInt($emitter)", OBJECTS, Trait.BURSTS | Trait.PUSHES, INT),
    Step(".mapMultiToDouble($emitter)", OBJECTS, Trait.BURSTS | Trait.PUSHES, DOUBLE),
    Step("$stream.concat($before, $other)", traits=Trait.PULLS | Trait.NESTS, weight=2),
    Step("$stream.concat($other, $before)", traits=Trait.PULLS | Trait.NESTS, weight=2),
    Step(".gather(Gatherers.windowFixed($count)).map(List::getLast)", OBJECTS, Trait.BURSTS | Trait.STEADY),
    Step(".gather(Gatherers.windowSliding(3)).map(List::toString)", OBJECTS, Trait.BURSTS | Trait.STEADY, STRING),
    Step(".gather(Gatherers.<$element, $element>scan(() -> $value, $fold))", OBJECTS, _GATHER | Trait.STEADY),
    Step(".gather(Gatherers.<$element, $element>fold(() -> $value, $fold))", OBJECTS, _GATHER),
    Step(
        ".gather(Gatherer.<$element, $element>ofSequential("
        "(state, $x, out) -> { $effect return out.push($x) && ($condition); }))",
        OBJECTS,
        _GATHER,
    ),
    Step(
        ".gather(Gatherer.<$element, List<$element>, $element>ofSequential(ArrayList::new, "
        "(held, $x, out) -> { $effect held.add($x); return held.size() < 3 || out.push(held.removeFirst()); }, "
        "(held, out) -> { for (var rest : held) if (!out.push(rest)) break; }))",
        OBJECTS,
        _GATHER,
    ),
]

COLLECTORS = [
    "Collectors.toList()",
    "Collectors.counting()",
    "Collectors.toCollection(TreeSet::new)",
    'Collectors.mapping($toText, Collectors.joining("|", "<", ">"))',
    "Collectors.filtering($test, Collectors.toList())",
    "Collectors.summingInt($toInt)",
    "Collectors.averagingInt($toInt)",
    "Collectors.summarizingLong($toInt)",
    "Collectors.minBy($order)",
    "Collectors.reducing($monoid)",
    "Collectors.partitioningBy($test)",
    "Collectors.partitioningBy($test, Collectors.counting())",
    "Collectors.groupingBy($toInt, TreeMap::new, Collectors.toList())",
    "Collectors.groupingBy($toText, LinkedHashMap::new, Collectors.summingInt($toInt))",
    "Collectors.toMap($toText, $toInt, Integer::sum, TreeMap::new)",
    'Collectors.teeing(Collectors.counting(), Collectors.maxBy($order), (a, b) -> a + "/" + b)',
]

# Statements that consume the stream `$before`.
TERMINALS = [
    Step("result($before.toList());", OBJECTS, weight=6),
    Step("result($before.boxed().toList());", PRIMITIVES, weight=2),
    Step("result(Arrays.toString($before.toArray()));", weight=3),
    Step("result($before.count());", weight=4),
    Step("result($before.findFirst());", weight=4),
    Step("result($before.findFirst().orElseThrow());"),
    Step("result($before.findAny().isPresent());"),
    Step("result($before.anyMatch($test));", weight=2),
    Step("result($before.allMatch($test));"),
    Step("result($before.noneMatch($test));"),
    Step("result($before.reduce($monoid));", weight=2),
    Step("result($before.reduce($fold));", traits=Trait.SEQUENTIAL),
    Step("result($before.sum());", PRIMITIVES, weight=4),
    Step("result($before.average());", PRIMITIVES),
    Step("result($before.min());", PRIMITIVES),
    Step("result($before.max());", PRIMITIVES),
    Step("result($before.summaryStatistics());", PRIMITIVES),
    Step("result($before.min($order));", OBJECTS),
    Step("result($before.max($order));", OBJECTS),
    Step("$before.forEach($action);", traits=Trait.SEQUENTIAL, weight=2),
    Step("$before.forEachOrdered($x -> result($x));"),
    Step("result($before.collect(StringBuilder::new, (a, b) -> a.append(b), (a, b) -> a.append(b)));", OBJECTS),
    Step("result($before.collect(ArrayList<$boxed>::new, (a, b) -> a.add(b), (a, b) -> a.addAll(b)));", PRIMITIVES),
    Step(
        "result($before.collect(Collectors.toMap($toText, $toInt)).size());", OBJECTS, Trait.COLLECTS | Trait.SEQUENTIAL
    ),
    *(Step(f"result($before.collect({collector}));", OBJECTS, Trait.COLLECTS) for collector in COLLECTORS),
    Step("var it = $before.iterator(); while (it.hasNext()) result(it.next());", traits=Trait.PULLS, weight=2),
    Step(
        "var it = $before.iterator(); for (int i = 0; i < $n && it.hasNext(); i++) result(it.next());",
        traits=Trait.PULLS,
        weight=2,
    ),
    Step(
        "var it = $before.spliterator(); result(it.tryAdvance(($element $x) -> result($x))); "
        "it.forEachRemaining(($element $x) -> result($x));",
        traits=Trait.PULLS,
    ),
    Step(
        "var it = $before.spliterator(); result(it.getExactSizeIfKnown()); "
        "result(it.characteristics() & (Spliterator.DISTINCT | Spliterator.SORTED | Spliterator.ORDERED));",
        traits=Trait.SEQUENTIAL,
    ),
]

# How a stream is held while the terminal runs, with a weight. The first leaves it unnamed.
FRAMES = {
    "$terminal": 8,
    "try (var s = $chain) { $terminal }": 6,
    'try (var s = $chain) { $terminal fail("body"); } finally { note("finally"); }': 1,
    "try (AutoCloseable first = $handler; var s = $chain) { $terminal } catch (Exception e) { note(describe(e)); }": 1,
    'var s = $chain; $terminal s.close(); note("again"); s.close();': 1,
    'var s = $chain; $terminal try { s.count(); } catch (IllegalStateException e) { note("used"); }': 1,
}
