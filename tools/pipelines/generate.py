"""Builds one random pipeline, as Java statements that compile and end.

Left out, because leat is documented to differ: use after close, comparators at odds with `equals` before
`distinct`, and effects or failures inside a parallel pipeline. Two more cases are left out by name in
`Chain.allows`. Overflow, floats, hash order and the shape of a parallel run come up in the Java dialect alone.
"""

import itertools
import random
import re
from collections.abc import Callable

from pipelines import arithmetic, elements, hashing, splitting
from pipelines.elements import INT, KINDS, STRING, Kind
from pipelines.vocabulary import FRAMES, SOURCES, STAGES, TERMINALS, Step, Trait

PARAMETERS = "xyz"  # Java lets no lambda shadow a name, so each depth of nesting has its own.
SMALL_SIZES = range(13)
# Round the edges of batches and chunks.
LARGE_SIZES = [63, 64, 65, 255, 256, 257, 499, 500, 501, 511, 512, 513, 1023, 1024, 1025, 2100]
SIZED_SOURCES = [step for step in SOURCES if "$size" in step.template]


def pipeline(seed: int, number: int, dialect: str) -> str:
    """The same arguments always give the same pipeline."""
    families: list[Callable[[random.Random], str]] = [general]
    if dialect == "java":
        families += [general, arithmetic.pipeline, hashing.pipeline, splitting.pipeline]
    return families[number % len(families)](random.Random(f"{seed}/{number}"))


def general(source: random.Random) -> str:
    """A pipeline that means the same in both dialects."""
    style = Style(source)
    chain = Chain(style, style.random.choice(KINDS), depth=0)
    chain.grow(stages=style.random.randint(0, 7))
    if style.parallel:
        chain.text += ".parallel()"
    [frame] = style.random.choices(list(FRAMES), list(FRAMES.values()))
    whole = chain.text
    if "$chain" in frame:
        chain.text = "s"
    chain.add(chain.choose(TERMINALS))
    return chain.expand(frame.replace("$chain", whole).replace("$terminal", chain.text), chain.kind)


class Style:
    """What all parts of one pipeline share. Some have only pure lambdas, which lets leat run them in batches."""

    def __init__(self, source: random.Random) -> None:
        self.random = source
        self.parallel = source.random() < 0.15
        self.log_rate = 0 if self.parallel else source.choice([0, 0.3, 0.8])
        self.failure_rate = 0 if self.parallel else source.choice([0, 0, 0.3])
        self.large = source.random() < (0.15 if self.log_rate else 0.5)
        self.tags = (f'"t{number}"' for number in itertools.count(1))

    def chance(self, rate: float) -> bool:
        return self.random.random() < rate


class Chain:
    """A source and the stages added so far."""

    def __init__(self, style: Style, kind: Kind, depth: int) -> None:
        self.style = style
        self.pick = style.random.choice
        self.kind = kind
        self.depth = depth
        self.text = ""
        self.traits = Trait.NONE  # Of all steps so far.
        self.last = Trait.NONE
        self.observable = False
        self.observable_after_burst = False

    def grow(self, stages: int, keep_kind: bool = False) -> None:
        self.text = self.text or self.source()
        steps = [step for step in STAGES if not (keep_kind and step.result)]
        for _ in range(stages):
            self.add(self.choose(steps))

    def source(self) -> str:
        self.add(self.choose(SIZED_SOURCES if self.large and self.style.chance(0.7) else SOURCES))
        if Trait.ENDLESS in self.last:
            steady = [step for step in STAGES if Trait.STEADY in step.traits and not step.result]
            for _ in range(0 if self.style.parallel else self.pick([0, 1, 2])):
                self.add(self.choose(steady))
            self.add(Step(".limit($count)"))
        return self.text

    def choose(self, steps: list[Step]) -> Step:
        allowed = [step for step in steps if self.allows(step)]
        return self.style.random.choices(allowed, [step.weight for step in allowed])[0]

    def allows(self, step: Step) -> bool:
        if self.kind not in step.kinds or (self.style.parallel and Trait.SEQUENTIAL in step.traits):
            return False
        if Trait.NESTS in step.traits and self.depth == len(PARAMETERS) - 1:
            return False
        # "Sorted then limit(0)": the JDK drains the source, by accident.
        if Trait.STOPS_AT_ONCE in step.traits and Trait.SORTS in self.traits:
            return False
        # "A burst under an iterator": the JDK runs the whole burst through the later stages; leat stays lazy.
        # The JDK also reads this way for `concat`, and for `collect` straight after `gather`.
        pulls = Trait.PULLS in step.traits or (Trait.COLLECTS in step.traits and Trait.GATHERS in self.last)
        return not (pulls and self.observable_after_burst)

    def add(self, step: Step) -> None:
        self.traits |= step.traits
        self.last = step.traits
        template = step.template if "$before" in step.template else "${before}" + step.template
        self.text = self.expand(template, step.result or self.kind)
        self.kind = step.result or self.kind

    def expand(self, template: str, result: Kind) -> str:
        """Fill in a template for a step that takes this chain's elements and yields those of `result`."""
        kind, style = self.kind, self.style
        fillers: dict[str, Callable[[], object]] = {
            "before": lambda: self.text,
            "x": lambda: PARAMETERS[self.depth],
            "stream": lambda: kind.stream,
            "element": lambda: kind.element,
            "boxed": lambda: kind.boxed,
            "witness": lambda: "" if kind.primitive else "<$element>",
            "n": lambda: self.pick(range(6)),
            "count": lambda: self.pick(LARGE_SIZES if self.large and style.chance(0.5) else range(1, 8)),
            "size": lambda: self.pick(LARGE_SIZES if self.large else SMALL_SIZES),
            "value": lambda: self.pick(elements.VALUES[kind.boxed]),
            "values": lambda: ", ".join(["$value"] * self.pick(range(2, 5 if self.depth else 10))),
            "condition": lambda: self.pick(elements.TESTS[kind.boxed]),
            "monoid": lambda: ", ".join(self.pick(elements.MONOIDS[kind.boxed])),
            "order": self.order,
            "effect": lambda: self.effect("$x"),
            "handler": self.handler,
            "test": lambda: self.function("$x", "$condition"),
            "map": lambda: self.function("$x", self.conversion(result)),
            "toInt": lambda: self.function("$x", self.conversion(INT)),
            "toText": lambda: self.function("$x", self.conversion(STRING)),
            "fold": lambda: self.function("(a, b)", self.pick(elements.FOLDS[kind.boxed]), shown='a + "," + b'),
            "supplier": lambda: self.function("()", "$value", shown='"get"'),
            "action": lambda: f"$x -> {{ {self.effect('$x') or self.log('$x')} }}",
            "emitter": lambda: self.emitter(result),
            "inner": lambda: self.function("$x", self.inner(result)),
            "other": self.other,
        }
        return re.sub(r"\$(?:(\w+)|\{(\w+)})", lambda m: self.expand(str(fillers[m[1] or m[2]]()), result), template)

    @property
    def large(self) -> bool:
        return self.style.large and self.depth == 0

    def function(self, parameters: str, body: str, shown: str = "$x") -> str:
        effect = self.effect(shown)
        return f"{parameters} -> {{ {effect} return {body}; }}" if effect else f"{parameters} -> {body}"

    def conversion(self, result: Kind) -> str:
        if result.boxed == self.kind.boxed and self.style.chance(self.style.failure_rate):
            self.observe()
            return self.pick(elements.PARTIAL_MAPS[result.boxed])
        return self.pick(elements.CONVERSIONS[self.kind.boxed][result.boxed])

    def order(self) -> str:
        key = self.pick(elements.CONVERSIONS[self.kind.boxed]["Integer"])
        by_key = f"Comparator.<$element>comparingInt($x -> {key})"
        natural = "Comparator.<$element>naturalOrder()"
        return self.pick([natural, f"{natural}.reversed()", by_key, f"{by_key}.reversed().thenComparing({natural})"])

    def emitter(self, result: Kind) -> str:
        first, second = self.conversion(result), self.conversion(result)
        return f"($x, out) -> {{ if ($condition) out.accept({first}); $effect out.accept({second}); }}"

    def inner(self, result: Kind) -> str:
        """The stream that `flatMap` makes of an element."""
        inner = Chain(self.style, result, self.depth + 1)
        if self.style.chance(0.6):
            values = ", ".join(self.conversion(result) for _ in range(self.pick([1, 2, 3])))
            inner.text = self.expand(f"{result.stream}.of({values})", result)
        inner.grow(stages=self.pick([0, 0, 1, 2]), keep_kind=True)
        # "An element that nobody wants": the JDK still reads one element of the inner stream that is made for it.
        if Trait.PUSHES in self.traits and inner.observable:
            return self.inner(result)
        if not self.style.parallel and self.style.chance(self.style.log_rate / 2):
            inner.add(Step(".onClose($handler)"))
        if inner.observable or ".onClose" in inner.text:
            self.observe()
        return f"($condition) ? null : {inner.text}" if self.style.chance(0.1) else inner.text

    def other(self) -> str:
        """The other part of a `concat`."""
        while True:
            other = Chain(self.style, self.kind, self.depth + 1)
            other.grow(stages=self.pick([0, 1, 2]), keep_kind=True)
            if not other.observable_after_burst:
                self.observable |= other.observable
                return other.text

    def effect(self, shown: str) -> str:
        """A statement that logs, one that throws at some call, or nothing."""
        if self.style.chance(self.style.failure_rate / 2):
            self.observe()
            return f"failAtCall({next(self.style.tags)}, {self.pick(range(1, 7))});"
        return self.log(shown) if self.style.chance(self.style.log_rate) else ""

    def log(self, shown: str) -> str:
        self.observe()
        return f"see({next(self.style.tags)}, {shown});"

    def handler(self) -> str:
        if self.style.parallel and self.depth > 0:
            return "() -> {}"  # It might run on a worker.
        return f"() -> {'fail' if self.style.chance(0.3) else 'note'}({next(self.style.tags)})"

    def observe(self) -> None:
        """Record that the step being added can be seen to run."""
        self.observable = True
        self.observable_after_burst |= Trait.BURSTS in self.traits
