//! The generator's templates that use strings, records and lists.

use super::generator::{Templates, Type};

#[rustfmt::skip]
pub const STRINGS: Templates = &[
    "(#S + #S)", "(#S + #I)", "(#I + \":\" + #D + 'c' + #B)", "#S.trim()", "#S.strip()", "#S.toLowerCase()", "#S.toUpperCase()",
    "#S.toUpperCase(Locale.ROOT)", "(#S + \"abc\").substring(#I & 3)", "(#S + \"é12\").substring(1, 2 + (#I & 1))",
    "#S.replace(\"a\", #S)", "#S.replace(',', 'é')", "#S.replaceAll(\"[^a-z]\", \"_\")", "#S.replaceAll(\"\\\\s+\", \"\")",
    "#S.replaceAll(\"\\\\p{L}+\", \"$0\")", "#S.repeat(#I & 1)", "#S.split(\",\", -1)[0]", "(#S + \",z\").split(\",\", 2)[1]",
    "String.join(\"/\", #S.split(\"\\\\W+\"))", "Arrays.toString(#S.split(\",\"))", "Arrays.toString(#S.split(\"\\\\P{L}\", 3))",
    "(#B ? #S : #S)", "(#B ? #S : \"-\")", "String.valueOf(#I)", "String.format(\"%3s|%s\", #S, #I)", "new Pair(#S, (int) #I).name()",
    "(\"\" + new Pair(#S, 1))", "Optional.ofNullable(texts.get(#I & 1023)).map(String::trim).filter(s -> !s.isEmpty()).orElse(#S)",
    "Optional.of(#S).flatMap(s -> #B ? Optional.of(s) : Optional.<String>empty()).orElseGet(() -> #S)", "pieces[#I & 15]",
    "describe(figures.get(#I & 1023))", "word(orders.get(#I & 1023).size())", "(\"\" + things.get(#I & 511))", "Map.entry(#S, #I).getKey()",
    "new Label(#S, #I).text", "new Badge(#S, #I).toString()",
];
#[rustfmt::skip]
pub const INTEGERS: Templates = &[
    "#S.length()", "#S.indexOf(#S)", "#S.indexOf('a', #I & 3)", "#S.lastIndexOf(\",\")", "((#S + \"?\").charAt(0) + 0)",
    "((#S + \"é!\").charAt(#I & 1) + 0)", "#S.split(\",\").length", "#S.split(\"\\\\s+\").length", "#S.split(\"a\\\\.\").length",
    "#S.split(\", \", -1).length", "#S.hashCode()", "#S.compareTo(#S)", "Integer.parseInt(rows.get(#I & 1023).split(\",\")[1])",
    "Long.parseLong(\"\" + #I)", "((long) Double.parseDouble(rows.get(#I & 1023).split(\",\")[2]))", "ranks.getOrDefault(#S, #I)",
    "Optional.ofNullable(ranks.get(#S)).map(n -> n + 1).orElse(0)", "#S.chars().filter(c -> c > 97).count()",
    "Pair.parse(rows.get(#I & 511)).count()", "baskets.get(#I & 1023).tags().size()", "((long) baskets.get(#I & 1023).total())",
    "letters(baskets.get(#I & 1023).tags())", "parsed(rows.get(#I & 1023).split(\",\")[1])",
    "(figures.get(#I & 1023) instanceof Bar bar ? bar.size() : 0)", "new Label(#I).rank", "((long) new Badge(#S, #I).weight)",
    "byKey.getOrDefault(new Pair(#S, 1), 7L)", "byKey.getOrDefault(Size.values()[#I & 1], 7L)", "byKey.getOrDefault((#S + \"d\").charAt(0), 7L)",
];
#[rustfmt::skip]
pub const BOOLEANS: Templates = &[
    "#S.isEmpty()", "#S.isBlank()", "#S.startsWith(#S)", "#S.endsWith(\"1\")", "#S.contains(#S)", "#S.equals(#S)",
    "\"a\".equals(texts.get(#I & 1023))", "#S.equalsIgnoreCase(#S)", "#S.matches(\"[a-z0-9]+\")", "#S.matches(\".*a.*\")",
    "known.contains(#S)", "ranks.containsKey(#S)", "byKey.containsKey(#D)", "(ranks.get(#S) == null)", "(things.get(#I & 1023) instanceof String)",
    "baskets.get(#I & 511).tags().stream().anyMatch(t -> t.length() > #I)", "baskets.get(#I & 511).tags().contains(#S)",
];

#[rustfmt::skip]
pub const SOURCES: &[(&str, Type)] = &[
    ("texts.stream().limit(#N)", Type::Text), ("texts.stream().filter(Objects::nonNull)", Type::Text), ("rows.stream()", Type::Text),
    ("rows.stream().limit(#N).map(Pair::parse)", Type::Pair), ("baskets.stream().limit(#N)", Type::Basket),
    ("things.stream().map(t -> \"\" + t)", Type::Text), ("figures.stream().map(f -> describe(f))", Type::Text),
    ("rows.stream().flatMap(r -> Arrays.stream(r.split(\",\")))", Type::Text),
    ("baskets.stream().limit(#N).flatMap(b -> b.tags().stream())", Type::Text),
    ("ordered.keySet().stream().limit(#N)", Type::Text), ("ordered.descendingMap().values().stream().limit(#N)", Type::Long),
    ("new LinkedHashMap<>(amounts).entrySet().stream().filter(e -> e.getValue() != 5).map(e -> e.getKey() + checked(e.getValue()))", Type::Text),
];
#[rustfmt::skip]
pub const STAGES: &[(&str, Option<Type>)] = &[
    ("mapToObj(x -> #S)", Some(Type::Text)), ("mapToObj(x -> #S)", Some(Type::Text)), ("mapToLong(x -> #I)", Some(Type::Long)),
    ("mapToObj(x -> new Pair(#S, (int) #I))", Some(Type::Pair)), ("mapToObj(x -> baskets.get(#I & 1023))", Some(Type::Basket)),
    ("boxed().flatMap(x -> Stream.of(#S.split(\"[ ,.]\")))", Some(Type::Text)),
    ("boxed().flatMap(x -> baskets.get(#I & 511).tags().stream().map(t -> t + #S))", Some(Type::Text)),
    ("boxed().flatMap(x -> Optional.of(#S).filter(s -> #B).stream())", Some(Type::Text)),
    ("filter(x -> #B)", None), ("distinct()", None), ("distinct()", None), ("skip(#N / 2)", None), ("limit(#N)", None),
    ("boxed().sorted(Comparator.comparing(x -> \"\" + #S).thenComparing(x -> #I)).limit(#N / 8)", None),
];
#[rustfmt::skip]
pub const TERMINALS: Templates = &[
    "toList()", "mapToObj(x -> #S).collect(joining(\",\"))", "mapToObj(x -> #S).findFirst()", "collect(groupingBy(x -> #S, counting()))",
    "collect(groupingBy(x -> #S, groupingBy(x -> #B, mapping(x -> #S, toSet()))))",
    "collect(partitioningBy(x -> #B, groupingBy(x -> new Pair(#S, 0), summingLong(x -> #I))))",
    "collect(groupingBy(x -> #S, TreeMap::new, mapping(x -> #I, toList())))", "collect(groupingBy(x -> #S, LinkedHashMap::new, summarizingLong(x -> #I)))",
    "collect(groupingBy(x -> #I % 4, maxBy(Comparator.comparing(x -> #S).thenComparing(x -> #I))))",
    "boxed().min(Comparator.comparingDouble(x -> #D).reversed())", "mapToObj(x -> #S).max(Comparator.naturalOrder())",
    "!collect(toMap(x -> #S, x -> #I))", "!collect(toMap(x -> #S, x -> #I, (a, b) -> a * b))", "!collect(toMap(x -> #I % 9, x -> #S, (a, b) -> a.length() > 9 ? null : a + b))",
    "!collect(toMap(x -> #S, x -> #I, (a, b) -> loud(a + b), TreeMap::new))", "mapToObj(x -> #S).collect(toCollection(TreeSet::new))",
    "!collect(groupingBy(x -> things.get(#I & 1023), counting())).size()", "!mapToObj(x -> things.get(#I & 1023)).distinct().count()",
    "!collect(groupingBy(x -> #B, reducing(0, x -> #I, (a, b) -> checked(a + b))))", "!mapToObj(x -> #S).forEach(x -> print(x))",
    "mapToObj(x -> new Badge(#S, #I)).toList()", "mapToObj(x -> #I + 0L).map(Label::new).toList()", "mapToObj(x -> new Pair(#S, (int) #I)).collect(toCollection(LinkedHashSet::new))",
    "collect(groupingBy(x -> new Key(#S, Size.values()[#I & 1], #D), counting()))", "collect(groupingBy(x -> new Key(#B ? null : #I, Size.SMALL, 0), mapping(x -> new Pair(#S, 1), toList())))",
    "!mapToObj(x -> new Pair(#S, 2)).collect(toMap(p -> p, p -> p, (a, b) -> a)).entrySet().stream().allMatch(e -> e.getKey() == e.getValue())",
    "collect(groupingBy(x -> #D, counting()))", "collect(groupingBy(x -> #B, minBy(Comparator.comparing(x -> #D))))",
    "boxed().max(Comparator.comparingLong(x -> #I).reversed().thenComparing(x -> #S))",
];

/// The simplest expressions of a type, for an element `x`.
pub fn leaves(hole: &str, element: Type) -> Templates {
    match (hole, element) {
        ("S", Type::Text) => &["x", "x", "x", "\"a\""],
        ("S", Type::Pair) => &["x.name()"],
        ("S", Type::Basket) => &["x.owner()"],
        ("S", Type::Order) => &["x.region()", "x.size().name()"],
        ("S", _) => &["(\"\" + x)", "pieces[(int) x & 15]"],
        ("I", Type::Text) => &["x.length()", "(x.hashCode() % 1000)"],
        ("I", Type::Pair) => &["x.count()"],
        ("I", _) => &["x.tags().size()", "(x.rank() == null ? 0 : x.rank())"],
        ("D", Type::Basket) => &["x.total()"],
        ("D", _) => &["(#I / 3.0)"],
        (_, Type::Basket) => &["x.tags().isEmpty()", "(x.rank() != null)"],
        _ => &["(#I % 2 == 0)"],
    }
}
