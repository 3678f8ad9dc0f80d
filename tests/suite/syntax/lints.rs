//! What each lint reports, and the correct code that it must leave alone.

use leat::internal::lint::{Lint, check};

use super::{corpus, parse, render};

/// The lints go by types, so the collections that the scripts use are declared on a line before them.
fn declared(text: &str) -> String {
    format!(
        "List xs = null, ys = null; List<String> names = null; List<Path> paths = null; Optional maybe = null;\n{text}"
    )
}

fn lints(text: &str) -> Vec<Lint> {
    check(&parse(text).unwrap_or_else(|error| panic!("{text}: {error:?}")), text)
}

/// The reports for scripts that each have one finding, of this name.
fn reports(name: &str, scripts: &[&str]) -> String {
    let report = |text: &&str| match lints(&declared(text)).as_slice() {
        [lint] if lint.name == name => render(&declared(text), &lint.to_diagnostic()),
        found => panic!("{text}: {found:#?}"),
    };
    assert!(include_str!("../../../docs/lints.md").contains(&format!("`{name}`")), "{name} is not documented");
    scripts.iter().map(report).collect::<Vec<_>>().join("\n")
}

fn assert_silent(scripts: &[&str]) {
    for text in scripts {
        assert_eq!(lints(&declared(text)), [], "{text}");
    }
}

#[test]
fn resource_never_closed() {
    insta::assert_snapshot!(reports(
        "resource-never-closed",
        &[
            "print(Files.lines(path, StandardCharsets.UTF_8).count());",
            "var all = lines(\"a.txt\"); var some = all.skip(1); some.forEach(x -> print(x));",
            "for (var file : java.nio.file.Files.list(folder)) print(file);",
            "var reader = new BufferedReader(new FileReader(name)); print(reader.readLine());",
            "try (var all = Files.newBufferedReader(path).lines()) { all.count(); }",
            "paths.stream().map(Files::lines).mapToLong(Stream::count).sum();",
        ]
    ));
    assert_silent(&[
        "try (var s = Files.lines(p).skip(1)) { s.count(); }",
        "var s = Files.lines(p); try (s) { s.count(); }",
        "var s = Files.lines(p); try { s.count(); } finally { s.close(); }",
        "var s = Files.lines(p); var t = s.skip(1); t.count(); t.close();",
        "lines(p).consumeAndClose(Stream::toList); lines(p).autoClose().count(); Files.lines(p, f).size();",
        "Stream<String> open() { return Files.lines(p); } paths.stream().flatMap(p -> Files.lines(p)).count();",
        "var r = Files.newBufferedReader(p); try (var s = r.lines().onClose(r::close)) { s.count(); }",
        "var f = new FileReader(p); var r = new BufferedReader(f); r.readLine(); f.close();",
        "class A { Reader r = new FileReader(p); } new A().r.close();",
        "void done() { s.close(); } var s = Files.lines(p); s.count(); done();",
        "var lines(p) { return [p]; } lines(1).size(); new Scanner(System.in).nextLine();",
        "paths.stream().map(Files::lines).flatMap(s -> s).count();",
    ]);
}

#[test]
fn stream_reused() {
    insta::assert_snapshot!(reports(
        "stream-reused",
        &[
            "var s = Stream.of(1, 2);\nprint(s.count());\nif (a) print(s.toList());",
            "double mean(IntStream s) { return s.sum() / s.count(); }",
            "Stream<A> s = f(); s = s.skip(1); s.findAny(); s.findAny();",
            "var s = range(0, 3); for (var x : xs) { print(s.sum()); }",
            "var b = ys.stream(); xs.stream().flatMap(x -> b.map(y -> x + y)).toList();",
            "var s = Stream.of(1); Stream.concat(s, s).toList();",
        ]
    ));
    assert_silent(&[
        "var s = range(0, 3); if (a) s.sum(); else s.count();",
        "var s = range(0, 3); print(a ? s.sum() : s.count());",
        "var s = range(0, 3); switch (a) { case 1: s.sum(); break; default: s.count(); }",
        "long f(IntStream s) { if (a) return s.sum(); return s.count(); }",
        "IntStream s = range(0, 3); for (var x : xs) s = s.skip(1); s.sum(); s = range(0, 1); s.sum();",
        "var s = range(0, 3); s.parallel(); s.onClose(f); s.isParallel(); s.explain(); s.sum(); s.close();",
        "var s = range(0, 3); while (a) { s.sum(); break; }",
        "for (var x : xs) { var s = range(0, x); s.sum(); } for (IntStream s : all) s.sum();",
        "var s = range(0, 3); s.sum(); var s = range(0, 4); s.sum(); all.forEach(s -> s.sum());",
        "var xs = [1]; xs.map(f).toList(); xs.map(f).toList();",
        "IntStream s = f(); void renew() { s = f(); } s.sum(); renew(); s.sum();",
        "var s = range(0, 3); maybe.map(x -> s.sum()); class Stream { } void f(Stream t) { t.count(); t.count(); }",
    ]);
}

#[test]
fn stream_never_consumed() {
    insta::assert_snapshot!(reports(
        "stream-never-consumed",
        &[
            "names.stream().map(name -> print(name));",
            "void f(Stream<A> s) { s.filter(p); }",
            "var shown = [1, 2].peek(x -> print(x));",
        ]
    ));
    assert_silent(&[
        "names.stream().map(f)",
        "var s = names.stream().map(f); s.toList();",
        "Supplier<Stream<A>> s = () -> names.stream().map(f);",
        "var s = switch (a) { default -> names.stream().map(f); }; s.toList();",
        "var stack = new ArrayDeque<>(); stack.peek(); stack.peek().skip(1);",
        "maybe.map(f); builder.append(1); names.stream().findFirst().map(f);",
        "class Tree { Tree stream() { return this; } } new Tree().stream().map(f);",
    ]);
}

#[test]
fn peek_skipped() {
    insta::assert_snapshot!(reports(
        "peek-skipped",
        &[
            "List.of(1, 2).stream().peek(System.out::println).map(f).count();",
            "var s = range(0, 9).peek(f).limit(3);\nprint(s.count());",
        ]
    ));
    assert_silent(&[
        "range(0, 9).peek(f).filter(p).count(); range(0, 9).flatMap(g).peek(f).count(); range(0, 9).peek(f).sum();",
        "var s = range(0, 9).peek(f); print(a ? s.sum() : s.count());",
        "unknown.stream().peek(f).count(); Stream.iterate(0, f).limit(3).peek(f).count();",
    ]);
}

#[test]
fn endless_stream() {
    insta::assert_snapshot!(reports(
        "endless-stream",
        &[
            "Stream.iterate(1, x -> x + 1).sorted().limit(3).toList();",
            "var all = Stream.generate(f);\nall.filter(p).count();",
            "new Random().ints(1, 7).distinct().toArray();",
        ]
    ));
    assert_silent(&[
        "Stream.iterate(1, f).limit(3).sorted().toList(); Stream.iterate(1, p, f).toList();",
        "Stream.generate(f).takeWhile(p).count(); Stream.generate(f).anyMatch(p); Stream.generate(f).iterator();",
        "new Random().ints(5).sum(); new Random().ints(5, 1, 7).sum(); Stream.generate(f).zip(xs, g).toList();",
        "Stream.generate(f).forEach(x -> { if (x) System.exit(0); });",
        "try { Stream.generate(it::next).forEach(f); } catch (NoSuchElementException e) { }",
    ]);
}

#[test]
fn shared_state_in_parallel() {
    insta::assert_snapshot!(reports(
        "shared-state-in-parallel",
        &[
            "List<A> found = new ArrayList<>();\nxs.parallelStream().forEach(found::add);",
            "var counts = new HashMap<>();\nxs.stream().peek(x -> counts.merge(x, 1, Integer::sum)).parallel().toList();",
            "int[] total = {0};\nrange(0, 9).parallel().forEach(x -> total[0] += x);",
            "var n = 0;\nrange(0, 9).parallel().forEach(x -> { if (x > 1) n++; });",
        ]
    ));
    assert_silent(&[
        "var out = []; xs.stream().peek(out::add).toList(); xs.parallelStream().forEachOrdered(out::add);",
        "var out = []; xs.parallelStream().peek(out::add).sequential().toList();",
        "var out = []; xs.parallelStream().toList().forEach(out::add); xs.stream().peek(out::add).toList().parallelStream().toList();",
        "var out = []; xs.parallelStream().forEach(x -> { synchronized (out) { out.add(x); } });",
        "List<A> out = Collections.synchronizedList(new ArrayList<>()); xs.parallelStream().forEach(out::add);",
        "var out = new int[9]; range(0, 9).parallel().forEach(i -> out[i] = i);",
        "var seen = [false]; xs.parallelStream().forEach(x -> { var own = []; own.add(x); x++; seen[0] = true; });",
        "xs.parallelStream().collect(ArrayList::new, (a, x) -> a.add(x), (a, b) -> a.addAll(b));",
    ]);
}

#[test]
fn not_a_comparator() {
    insta::assert_snapshot!(reports("not-a-comparator", &["xs.stream().max(Integer::max);", "xs.sort(Math::min);"]));
    assert_silent(&["xs.stream().reduce(Integer::max); xs.stream().max(Integer::compare);"]);
}

#[test]
fn roundabout_forms() {
    let matches = [
        "xs.stream().filter(x -> x > 1).findFirst().isPresent()",
        "xs.stream().filter(p).findAny().isEmpty()",
        "xs.stream().filter(p).count() > 0",
        "1 > xs.stream().filter(p).count()",
    ];
    let minimums =
        ["xs.stream().sorted().findFirst()", "range(0, 3).sorted().findFirst()", "[1].sorted(order).findFirst()"];
    let all = [
        reports("roundabout-match", &matches),
        reports("roundabout-min", &minimums),
        reports("roundabout-count", &["xs.stream().collect(Collectors.counting())", "xs.stream().collect(counting())"]),
        reports("roundabout-size", &["int f(Set<A> xs) { return xs.stream().count(); }"]),
    ];
    insta::assert_snapshot!(all.join("\n"));
    assert_silent(&[
        "xs.stream().filter(p).count() > 1; 0 > xs.stream().filter(p).count(); xs.stream().filter(p).findFirst().get();",
        "xs.stream().collect(groupingBy(f, counting())); maybe.stream().count(); xs.stream().sorted().skip(1).findFirst();",
    ]);
}

#[test]
fn more_roundabout_forms() {
    let added = [
        "var out = []; xs.stream().forEach(out::add);",
        "Set<Integer> out = new HashSet<>(); range(0, 3).forEach(x -> { out.add(x); });",
    ];
    let all = [
        reports("roundabout-match", &["!xs.stream().anyMatch(p)", "!xs.stream().noneMatch(p)"]),
        reports("roundabout-collect", &added),
    ];
    insta::assert_snapshot!(all.join("\n"));
    assert_silent(&[
        "print(!xs.stream().allMatch(p)); class A { boolean anyMatch(int x) { return true; } } !new A().anyMatch(1)",
        "var out = []; xs.stream().forEach(x -> out.add(x + 1)); xs.stream().forEach(x -> out.add(0, x));",
        "var out = []; xs.stream().filter(x -> !out.contains(x)).forEach(out::add);",
        "var out = []; try { xs.stream().map(f).forEach(out::add); } catch (RuntimeException e) { print(out); }",
        "var queue = new ArrayDeque<>(); xs.stream().forEach(queue::add);",
        "class Basket { void add(Object x) { } } var basket = new Basket(); xs.stream().forEach(basket::add);",
    ]);
}

#[test]
fn needless_stages() {
    let maps = ["names.stream().map(x -> x).toList()", "names.stream().map(Function.identity()).toList()"];
    let lists = ["names.stream().collect(toList()).stream().findAny()", "names.stream().toList().stream().findAny()"];
    let sorts = [
        "names.stream().sorted().filter(s -> s.isEmpty()).count()",
        "names.stream().sorted().mapToInt(String::length).sum()",
    ];
    let distincts = [
        "names.stream().distinct().anyMatch(String::isEmpty)",
        "xs.stream().distinct().collect(Collectors.toSet())",
        "Set.of(1, 2).stream().filter(p).distinct().toList()",
    ];
    let all = [
        reports("needless-map", &maps),
        reports("needless-list", &lists),
        reports("needless-sort", &sorts),
        reports("needless-distinct", &distincts),
    ];
    insta::assert_snapshot!(all.join("\n"));
    assert_silent(&[
        "xs.stream().map(x -> (String) x).toList(); xs.stream().mapToInt(x -> x).sum(); maybe.map(x -> x);",
        "Stream<Object> wider() { return names.stream().map(x -> x); } var y = 1; xs.stream().map(x -> y).toList();",
        "names.stream().filter(p).toList().stream().forEach(names::remove);",
        "names.parallelStream().toList().stream().findAny(); names.stream().collect(toSet()).stream().findAny();",
        "names.stream().sorted().limit(2).count(); names.stream().sorted().toSet(); DoubleStream.of(1, 2).sorted().sum();",
        "var seen = new HashSet<>(); names.stream().sorted().filter(seen::add).count();",
        "names.stream().sorted().anyMatch(x -> { print(x); return true; }); names.stream().sorted(f).max(g);",
        "paths.stream().sorted(Comparator.reverseOrder()).map(Path::toFile).allMatch(File::delete);",
        "boolean show(String s) { print(s); return true; } names.stream().sorted().filter(s -> show(s)).count();",
        "Stream<String> read() { try (var s = Files.lines(p)) { return s.toList().stream(); } }",
        "names.stream().distinct().count(); paths.stream().distinct().anyMatch(x -> true); names.stream().distinct().skip(1).findFirst();",
        "Set.of(1, 2).stream().map(x -> x % 2).distinct().toList();",
    ]);
}

#[test]
fn subtracting_comparator() {
    insta::assert_snapshot!(reports(
        "subtracting-comparator",
        &[
            "List.of(1, 2).stream().sorted((a, b) -> b - a).toList();",
            "Comparator<Double> order = (a, b) -> (int) (a - b);",
            "record Age(int n) implements Comparable<Age> { public int compareTo(Age other) { return n - other.n; } }",
        ]
    ));
    assert_silent(&[
        "names.sort((a, b) -> a.length() - b.length()); names.sort((a, b) -> a.charAt(0) - b.charAt(0));",
        "Comparator<int[]> order = (a, b) -> a.length - b.length; range(0, 3).reduce((a, b) -> a - b);",
        "enum E { A } Comparator<E> order = (a, b) -> a.ordinal() - b.ordinal(); int compare(int a, int b) { return a - b; }",
    ]);
}

#[test]
fn types_decide_what_is_a_stream() {
    let found = |text| Vec::from_iter(lints(&declared(text)).iter().map(|lint| lint.name));
    for (text, name) in [
        ("var s = \"a\".lines(); s.count(); s.count();", "stream-reused"),
        ("var f() { return range(0, 3); } var s = f(); s.sum(); s.sum();", "stream-reused"),
        ("Map<String, List<Integer>> m = null; m.get(\"a\").stream().count()", "roundabout-size"),
        ("new InputStreamReader(Files.newInputStream(p)).read();", "resource-never-closed"),
        ("var r = Files.newBufferedReader(p); try (var s = r.lines()) { s.count(); }", "resource-never-closed"),
        ("record P(int n) { } List<P> all = null; all.stream().sorted(f).mapToInt(P::n).sum()", "needless-sort"),
        ("names.stream().sorted().sorted().toList()", "needless-sort"),
        (
            "var out = []; xs.stream().forEach(out::add); xs.parallelStream().forEachOrdered(out::add);",
            "roundabout-collect",
        ),
        ("xs.sort((Integer a, Integer b) -> Math.max(a, b));", "not-a-comparator"),
        (
            "class A { static int n = 0; void f() { xs.parallelStream().forEach(x -> n++); } }",
            "shared-state-in-parallel",
        ),
        (
            "class A { void f() { xs.parallelStream().forEach(out::add); } List out = new ArrayList(); }",
            "shared-state-in-parallel",
        ),
        ("var out = 1; List out = new ArrayList(); xs.parallelStream().forEach(out::add);", "shared-state-in-parallel"),
    ] {
        assert_eq!(found(text), [name], "{text}");
    }
    assert_silent(&[
        "void f(tree) { tree.stream().map(g); var s = tree.chars(); s.count(); s.count(); }",
        "class Files { static Stream<String> lines(Path p) { return Stream.empty(); } } Files.lines(p).count();",
    ]);
}

#[test]
fn the_workloads_have_no_findings() {
    let workloads = corpus::scripts().into_iter().filter(|(name, _)| !name.contains('/'));
    assert_eq!(workloads.flat_map(|(_, text)| lints(&text)).collect::<Vec<_>>(), []);
}
