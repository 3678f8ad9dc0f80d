//! Uses for which Java promises nothing, and leat still promises an end without a crash.

use super::{check, engine};

#[test]
fn what_is_in_use_refuses_to_be_entered_again() {
    let scripts = [
        "var kept; Stream.of(1).mapMulti((n, out) -> { kept = out; out.accept(n); }).forEach(n -> kept.accept(n))",
        "var kept; Stream.of(1).mapMulti((n, out) -> kept = out).toList(); kept.accept(1)",
        "var it; it = Stream.of(1, 2).map(n -> it.next()).iterator(); it.next()",
        "var it; it = Stream.of(1, 2).map(n -> it.tryAdvance(m -> {})).spliterator(); it.tryAdvance(n -> {})",
        "var s; s = Stream.of(1, 2).flatMap(n -> Stream.of(n).peek(m -> s.close())); for (var n : s) {}",
    ];
    check(&engine(), scripts.map(|script| (script, "IllegalStateException")));
}

#[test]
fn statistics_refuse_themselves_as_a_number() {
    check(&engine(), [("var s = new IntSummaryStatistics(); s.accept(s)", "ClassCastException")]);
}

#[test]
fn workers_that_share_an_iterator_or_a_downstream_lose_no_element() {
    let race = "
        var done = new AtomicLong();
        void race(action) {
            range(0, 5000).parallel().forEach(n -> {
                try { action(n); done.incrementAndGet(); } catch (IllegalStateException inUse) {}
            });
        }";
    let scripts = [
        "var it = range(0, 5001).iterator(); race(n -> it.next()); it.next() == done.get()",
        "Stream.of(1).mapMulti((n, out) -> race(out)).count() == done.get()",
        "Stream.of(1).gather(Gatherer.of((state, n, out) -> { race(out::push); return true; })).count() == done.get()",
    ];
    check(&engine(), scripts.map(|script| (format!("{race} {script}"), "true")));
}

#[test]
fn a_comparator_that_contradicts_itself_loses_no_element() {
    let start =
        "var random = new Random(1); var any = (a, b) -> random.nextInt(3) - 1; var s = range(0, 3000).boxed();";
    let scripts = [
        "s.sorted(any)",
        "s.parallel().sorted(any)",
        "s.sorted(any).limit(3000)",
        "var list = new ArrayList(s.toList()); list.sort(any); list",
        "var array = s.toArray(); Arrays.sort(array, any); array",
        "var heap = new PriorityQueue(any); s.forEach(heap::add); Stream.generate(heap::poll).limit(3000)",
    ];
    check(&engine(), scripts.map(|script| (format!("{start} {script}.toSet().size()"), "3000")));
}

#[test]
fn a_collection_may_be_changed_in_any_way_while_it_is_walked() {
    let script = "
        var kinds = [ArrayList::new, LinkedList::new, ArrayDeque::new, PriorityQueue::new, LinkedHashSet::new, TreeSet::new,
            all -> new ArrayList(all).subList(1, 8).reversed(), all -> all.groupingBy(n -> n).keySet()];
        var changes = [c -> c.clear(), c -> c.add(-c.size()), c -> c.removeIf(n -> n % 2 == 0), c -> c.retainAll([1])];
        var walks = [
            (c, change) -> { for (var n : c) change(); },
            (c, change) -> c.forEach(n -> change()),
            (c, change) -> c.removeIf(n -> { change(); return true; }),
            (c, change) -> c.stream().peek(n -> change()).toList(),
            (c, change) -> c.parallelStream().peek(n -> change()).toList(),
            (c, change) -> c.spliterator().forEachRemaining(n -> change()),
            (c, change) -> { var it = c.iterator(); it.next(); change(); it.remove(); it.next(); },
            (c, change) -> c.sort((a, b) -> { change(); return b - a; }),
            (c, change) -> c.replaceAll(n -> { change(); return n; }),
            (c, change) -> c.contains(new Object() { boolean equals(other) { change(); return false; } })];
        var whole = 0;
        for (var kind : kinds) for (var change : changes) for (var walk : walks) {
            var c = kind(range(0, 9).toList()); var left = new AtomicLong(20);
            try { walk(c, () -> left.decrementAndGet() > 0 ? change(c) : null); } catch (RuntimeException | NoSuchMethodError e) {}
            try { if (c.size() == c.toArray().length) whole++; } catch (ConcurrentModificationException e) { whole++; }
        }
        whole";
    check(&engine(), [(script, "320")]);
}
