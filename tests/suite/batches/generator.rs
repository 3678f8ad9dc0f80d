//! Random pipelines over the data and the functions in `prelude.leat`.

use fastrand::Rng;
use leat::Dialect;

use super::objects;

pub struct Case {
    /// With `{parallel}` after its source.
    pub code: String,
    /// Whether running it in parallel must give the same result.
    pub splits: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Long,
    Double,
    Order,
    Text,
    Pair,
    Basket,
}

pub struct Generator {
    random: Rng,
    element: Type,
    splits: bool,
    /// Whether it also uses strings, records and lists.
    has_objects: bool,
    dialect: Dialect,
}

/// In a template, `I`, `D`, `B` and `S` after a `#` stand for an integer, a double, a boolean and a string, `#K` for a
/// constant and `#N` for a size. A leading `!` marks one whose result depends on the order of evaluation.
pub type Templates = &'static [&'static str];

const SIZES: Templates = &["0", "15", "16", "17", "70", "71", "511", "512", "513", "640", "1024", "1025", "1100"];
const CONSTANTS: Templates =
    &["1", "2", "3", "7", "10", "16", "1000", "(-1)", "(-6)", "2147483647", "1000000007", "4503599627370497L"];

#[rustfmt::skip]
const INTEGERS: Templates = &[
    "(#I + #I)", "(#I - #I)", "(#I * #I)", "(#I * #K)", "(#I / #K)", "(#I % #K)", "(#I % #K)", "(#I / (#I | 1))",
    "(#I % (#I | 1))", "(#K % #I)", "(#I & #I)", "(#I | #K)", "(#I ^ #I)", "(#I << #K)", "(#I >> #I)", "(#I >>> #K)",
    "(-#I)", "(~#I)", "(#B ? #I : #I)", "(#B ? #K : #K)", "((int) #I)", "((byte) #I)", "((short) #I)", "((char) #I + 0)",
    "((int) #D)", "((long) #D)", "Math.round(#D)", "Math.abs(#I)", "Math.min(#I, #I)", "Math.max(#I, #K)",
    "Math.floorMod(#I, #K)", "Math.floorDiv(#I, #K)", "Long.bitCount(#I)", "Integer.bitCount(#I)", "Long.signum(#I)",
    "small[#I & 1023]", "scratch[#I & 1023]", "wide[#I % 1100]", "boxes.get(#I & 511)", "grid[#I & 1][#I & 1]",
    "grid[#I & 3].length", "(text.charAt(#I & 7) + 0)", "orders.get(#I & 1023).part().weight()", "gcd(#I, #K)",
    "digits(#I % 10000)", "pairs(#I)", "sign(#I)", "pick(#I)", "checked(#I)", "loud(#I)", "triangle(#I % 3)",
    "euclid(#I, #I)", "countDown(#I % 120, 0)",
    "LongStream.range(0, #I % 4).filter(y -> y != 1).map(y -> y * #K).sum()", "Arrays.stream(grid[#I & 3]).count()",
];
#[rustfmt::skip]
const DOUBLES: Templates = &[
    "(#D + #D)", "(#D - #I)", "(#D * #D)", "(#I / #D)", "(#D % #D)", "(-#D)", "((double) #I)", "(#B ? #D : #D)",
    "((#B ? #I : #D) * 1.5)", "Math.sqrt(#D)", "Math.abs(#D)", "Math.floor(#D)", "Math.ceil(#D)", "Math.min(#D, #D)",
    "Math.max(#D, #I)", "Math.pow(#D, 2)", "Math.sin(#D)",
    "Math.cos(#I)", "Math.exp(#D)", "Math.log(#D)", "Math.pow(#D, #D)", "Math.atan2(#D, #I)", "reals[#I & 1023]", "half(#I)",
];
#[rustfmt::skip]
const BOOLEANS: Templates = &[
    "(#I < #I)", "(#I <= #K)", "(#I > #I)", "(#I >= #K)", "(#I % 3 == 0)", "(#I != #I)", "(#D < #D)", "(#D >= #I)",
    "(#D == #D)", "(#D != #D)", "(#B && #B)", "(#B || #B)", "(#B ^ #B)", "(#B == #B)", "(!#B)", "isPrime(#I)",
    "Double.isNaN(#D)", "LongStream.rangeClosed(2, #I % 6).noneMatch(y -> 12 % y == 1)",
    "boxes.stream().anyMatch(y -> y > shared)", "Arrays.stream(grid[#I & 3]).allMatch(y -> y < 6)",
];

#[rustfmt::skip]
const SOURCES: &[(&str, Type)] = &[
    ("LongStream.range(0, #N)", Type::Long), ("LongStream.range(-600, #N - 600)", Type::Long),
    ("LongStream.rangeClosed(Long.MAX_VALUE - #N, Long.MAX_VALUE)", Type::Long),
    ("Arrays.stream(small, 0, #N)", Type::Long), ("Arrays.stream(scratch, 0, #N)", Type::Long),
    ("Arrays.stream(wide, 0, #N)", Type::Long), ("Arrays.stream(spiked, 0, #N)", Type::Long),
    ("LongStream.concat(LongStream.range(0, #N), Arrays.stream(small, 0, 70))", Type::Long),
    ("LongStream.iterate(-70, n -> n + #K).limit(#N)", Type::Long),
    ("LongStream.iterate(shared, n -> n < #N * 900, n -> n + n / 200 + shared % 4 + 1)", Type::Long),
    ("Stream.iterate(Long.MAX_VALUE - 600, n -> n % 2 == 0 ? n + 3 : n - 1).limit(#N)", Type::Long),
    ("!random.longs(#N, -9, 700)", Type::Long),
    ("list.stream()", Type::Long), ("mixed.stream().limit(#N)", Type::Long),
    ("accounts.stream().limit(#N).mapToLong(a -> a.getBalance())", Type::Long),
    ("Arrays.stream(reals, 0, #N)", Type::Double), ("orders.stream().limit(#N)", Type::Order),
];
#[rustfmt::skip]
const STAGES: &[(&str, Option<Type>)] = &[
    ("mapToLong(x -> #I)", Some(Type::Long)), ("mapToLong(x -> #I)", Some(Type::Long)),
    ("mapToObj(x -> #I)", Some(Type::Long)), ("mapToDouble(x -> #D)", Some(Type::Double)),
    ("mapToDouble(x -> #B ? #I : #D)", Some(Type::Double)), ("mapToObj(x -> orders.get(#I & 1023))", Some(Type::Order)),
    ("mapToLong(x -> { long y = #I; if (#B) y += #D; else if (#B) return #K; return y; })", Some(Type::Long)),
    ("flatMapToLong(x -> LongStream.range(#I % 3, 2).map(y -> y * #I))", Some(Type::Long)),
    ("flatMapToLong(x -> Arrays.stream(grid[#I & 3]).filter(y -> y > 1 || #B))", Some(Type::Long)),
    ("limit(17).flatMapToLong(x -> Arrays.stream(spiked, 0, 120).map(y -> y + #I))", Some(Type::Long)),
    ("flatMapToLong(x -> LongStream.range(0, #I % 250 == 9 ? 700 : 0).map(y -> loud(checked(y + #K))))", Some(Type::Long)),
    ("filter(x -> #B)", None), ("filter(x -> #B)", None), ("filter(Predicate.not(x -> #B).or(x -> #B))", None),
    ("skip(#N / 2)", None), ("limit(#N)", None), ("takeWhile(x -> #I != 600)", None), ("dropWhile(x -> #I != 600)", None),
    ("distinct()", None), ("boxed()", None),
    ("!peek(x -> { if (#B) shared += 1; })", None), ("!peek(x -> scratch[#I & 1023] = 5)", None),
    ("!peek(x -> { if (#I % 200 == 0) list.set(1000, 1); })", None), ("!peek(x -> { if (#I % 200 == 0) list.add(1); })", None),
];
const SORTS: Templates =
    &["sorted()", "sorted().distinct()", "sorted().limit(#N / 8)", "boxed().sorted(Comparator.reverseOrder())"];
#[rustfmt::skip]
const TERMINALS: Templates = &[
    "toList()", "toArray()", "count()", "findFirst()", "anyMatch(x -> #I == 77)", "allMatch(x -> #I != 513)",
    "noneMatch(x -> #B)", "mapToLong(x -> #I).sum()", "mapToLong(x -> #I).summaryStatistics()", "mapToLong(x -> #I).min()",
    "mapToLong(x -> #I).average()", "mapToDouble(x -> #D).max()", "mapToDouble(x -> #D).min()", "!mapToDouble(x -> #D).sum()",
    "!mapToDouble(x -> #D).summaryStatistics()", "!mapToLong(x -> #I).reduce(0, Long::sum)",
    "mapToLong(x -> #I).reduce(Math::max)", "!mapToDouble(x -> #D).reduce(1, (a, b) -> a - b)",
    "!reduce(7, (a, x) -> (a * 31 + #I) % 1000003)", "!mapToLong(x -> #I).reduce((a, b) -> a > b ? a - b : b / 2)",
    "collect(toSet())", "collect(groupingBy(x -> #I % 5, counting()))", "collect(groupingBy(x -> #I, summingLong(x -> #I)))",
    "collect(groupingBy(x -> #B ? \"yes\" : \"no\", mapping(x -> #I, toList())))", "collect(groupingBy(x -> #D))",
    "!collect(partitioningBy(x -> #B, averagingDouble(x -> #D)))", "collect(filtering(x -> #B, summarizingLong(x -> #I)))",
    "collect(toCollection(ArrayList::new))", "!forEach(x -> { if (#B) print(x); })", "map(x -> x).iterator().next()",
];

/// What the compiler turns into a loop: sources too short for batches, with the stages and terminals that it knows.
#[rustfmt::skip]
const SHORT_SOURCES: &[(&str, Type)] = &[
    ("LongStream.range(-3, 9)", Type::Long), ("LongStream.rangeClosed(Long.MAX_VALUE - 4, Long.MAX_VALUE)", Type::Long),
    ("LongStream.range(5, 5)", Type::Long), ("few.stream()", Type::Long), ("few.stream()", Type::Long),
    ("Arrays.stream(Arrays.copyOf(wide, 9))", Type::Long), ("new TreeSet<>(few).stream()", Type::Long),
    ("new ArrayList<>(mixed.subList(0, 15)).stream()", Type::Long), ("Arrays.stream(Arrays.copyOf(reals, 15))", Type::Double),
    ("List.copyOf(orders.subList(0, 7)).stream()", Type::Order), ("new ArrayList<>(texts.subList(0, 15)).stream()", Type::Text),
    ("List.copyOf(baskets.subList(0, 9)).stream()", Type::Basket),
];
#[rustfmt::skip]
const SHORT_STAGES: &[(&str, Option<Type>)] = &[
    ("filter(x -> #B)", None), ("filter(x -> { if (#B) return false; return #B; })", None), ("filter(Objects::nonNull)", None),
    ("takeWhile(x -> #I != 6)", None), ("map(x -> x)", None), ("mapToLong(x -> #I)", Some(Type::Long)),
    ("mapToDouble(x -> #D)", Some(Type::Double)), ("mapToObj(x -> #S)", Some(Type::Text)),
    ("mapToObj(x -> new Pair(#S, (int) #I))", Some(Type::Pair)),
    ("mapToLong(x -> { long y = #I; for (long z : few) { if (z > y) return z; y -= 2; } return y; })", Some(Type::Long)),
    ("mapToLong(x -> few.stream().filter(y -> y > #I).count())", Some(Type::Long)),
    ("!peek(x -> { if (#B) shared += 1; })", None), ("!peek(x -> few.set(4, 0L + #I))", None),
    ("!peek(x -> { if (#B) few.add(1L); })", None), ("!peek(x -> { if (#B) few.remove(0); })", None),
];
#[rustfmt::skip]
const SHORT_TERMINALS: Templates = &[
    "toList()", "count()", "findFirst()", "anyMatch(x -> #B)", "allMatch(x -> #B)", "noneMatch(x -> #B)",
    "mapToLong(x -> #I).sum()", "mapToInt(x -> (int) #I).sum()", "mapToLong(x -> #B ? null : #I).sum()", "!mapToDouble(x -> #D).sum()",
    "mapToLong(x -> #I).average()", "mapToDouble(x -> #D).max()", "!mapToLong(x -> #I).reduce(1, (a, b) -> a * b)",
    "mapToObj(x -> #S).min(Comparator.reverseOrder())", "collect(groupingBy(x -> #S, counting()))", "!collect(toMap(x -> #B, x -> #I))",
    "mapToObj(x -> #S).collect(joining())",
];

impl Generator {
    /// Every fourth is a short chain.
    pub fn case(seed: u64, dialect: Dialect) -> Case {
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            element: Type::Long,
            splits: true,
            has_objects: !seed.is_multiple_of(3),
            dialect,
        };
        if seed % 4 == 3 {
            return generator.short_chain();
        }
        let (source, element) = generator.choose_either(SOURCES, objects::SOURCES);
        let mut code = generator.expand_call(source, 0, true) + "{parallel}";
        generator.element = element;
        for _ in 0..generator.random.usize(..4) {
            let sorts =
                matches!(generator.element, Type::Long | Type::Double | Type::Text) && generator.random.usize(..8) == 0;
            let (stage, element) =
                if sorts { (generator.choose(SORTS), None) } else { generator.choose_either(STAGES, objects::STAGES) };
            code = code + "." + &generator.expand_call(stage, 2, true);
            generator.element = element.unwrap_or(generator.element);
        }
        let terminal = generator.choose_either(TERMINALS, objects::TERMINALS);
        Case { code: code + "." + &generator.expand_call(terminal, 2, false), splits: generator.splits }
    }

    fn short_chain(mut self) -> Case {
        let (source, element) = self.choose(SHORT_SOURCES);
        let mut code = self.expand_call(source, 0, true) + "{parallel}";
        self.element = element;
        for _ in 0..self.random.usize(..4) {
            let (stage, element) = self.choose(SHORT_STAGES);
            code = code + "." + &self.expand_call(stage, 1, true);
            self.element = element.unwrap_or(self.element);
        }
        let terminal = self.choose(SHORT_TERMINALS);
        Case { code: code + "." + &self.expand_call(terminal, 1, false), splits: self.splits }
    }

    fn choose<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    fn choose_either<T: Copy>(&mut self, on_numbers: &[T], on_objects: &[T]) -> T {
        let takes_objects = self.has_objects && self.random.usize(..4) > 0;
        self.choose(if takes_objects { on_objects } else { on_numbers })
    }

    /// In Java the stream is one of objects between any two templates, and a box is opened before it is cast.
    fn expand_call(&mut self, template: &str, depth: usize, gives_stream: bool) -> String {
        let code = self.expand(template, depth);
        if self.dialect == Dialect::Leat {
            return code;
        }
        let code = code.replace("mapToObj(", "map(").replace("boxed().", "").replace("boxed()", "skip(0)");
        let casts = ["(int) ", "(long) ", "(byte) ", "(short) ", "(char) "];
        let code = casts.iter().fold(code, |code, cast| code.replace(&format!("{cast}x"), &format!("{cast}+x")));
        let starts = ["LongStream", "Arrays.stream", "random.", "accounts.", "mapTo", "flatMapTo", "limit(17)"];
        if gives_stream && starts.iter().any(|start| code.starts_with(start)) { code + ".boxed()" } else { code }
    }

    fn expand(&mut self, template: &str, depth: usize) -> String {
        self.splits &= !template.starts_with('!');
        let indexed = template.replace("#I & ", "(int) #I & ").replace("wide[#I", "wide[(int) #I");
        let template = if self.dialect == Dialect::Java { &indexed } else { template };
        let mut parts = template.trim_start_matches('!').split('#');
        let mut code = parts.next().unwrap().to_owned();
        for part in parts {
            let (hole, rest) = part.split_at(1);
            let is_leaf = depth == 0 || self.random.usize(..4) == 0;
            let takes_objects = self.has_objects && self.random.usize(..4) > 0;
            let options = match (hole, is_leaf, self.element) {
                ("S", false, _) => objects::STRINGS,
                ("I", false, _) if takes_objects => objects::INTEGERS,
                ("B", false, _) if takes_objects => objects::BOOLEANS,
                ("S", _, element) | ("I" | "D" | "B", true, element @ (Type::Text | Type::Pair | Type::Basket)) => {
                    objects::leaves(hole, element)
                }
                ("N", ..) => SIZES,
                ("K", ..) => CONSTANTS,
                ("I", false, _) => INTEGERS,
                ("D", false, _) => DOUBLES,
                ("B", false, _) => BOOLEANS,
                ("I", _, Type::Long) => &["x", "x", "x", "x", "shared", "#K"],
                ("I", _, Type::Double) => &["((long) x)", "((int) x)", "shared"],
                ("I", _, Type::Order) => {
                    &["x.id()", "x.cents", "x.total()", "x.size().ordinal()", "x.region().length()"]
                }
                ("D", _, Type::Long) => &["(x / 3.0)", "(x * 1e9)", "0.5"],
                ("D", _, Type::Double) => &["x", "x", "(-0.0)"],
                ("D", _, Type::Order) => &["x.part().price()"],
                (_, _, Type::Order) => &["(x.size() == Size.LARGE)", "\"r1\".equals(x.region())", "(x.part() != null)"],
                _ => &["(x > 0)", "(x % 2 == 0)", "(x != 9)", "(shared > 3)"],
            };
            let chosen = self.choose(options);
            code = code + &self.expand(chosen, depth.saturating_sub(1)) + rest;
        }
        code
    }
}
