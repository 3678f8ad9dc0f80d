//! Collections under uses for which Java promises nothing, and leat still promises an end without a crash.

use std::path::Path;

use crate::support::leat;

fn assert_prints(script: &str, expected: &str) {
    let outcome = leat(Path::new("."), &["-e", script], "");
    assert_eq!((outcome.code, outcome.stdout.trim_end()), (Some(0), expected), "{}", outcome.stderr);
}

#[test]
fn deeply_nested_collections_are_dropped() {
    let script = "
        var set = null; var tree = null; var deque = null; var entry = null;
        for (int i = 0; i < 20_000; i++) {
            set = Collections.singletonMap(1, set).values();
            tree = new TreeMap(Collections.singletonMap(1, tree));
            deque = new LinkedList(Collections.singletonList(deque));
            entry = new AbstractMap.SimpleEntry(entry, 1);
        }
        set = tree = deque = entry = 0";
    assert_prints(&format!("{script}; set"), "0");
}

#[test]
fn views_of_views_stay_flat() {
    let script = "
        var view = range(0, 20_001).boxed().toList();
        while (view.size() > 1) view = Collections.unmodifiableList(view.subList(1, view.size()).reversed());
        view";
    assert_prints(script, "[10000]");
}

#[test]
fn a_comparator_that_contradicts_itself_leaves_a_tree_whole() {
    let script = "
        var random = new Random(1);
        var set = new TreeSet((a, b) -> random.nextInt(40) == 0 ? 0 : random.nextInt(2) * 2 - 1);
        var size = 0;
        for (int i = 0; i < 1000; i++) {
            if (set.add(i)) size++;
            if (set.remove(i / 2)) size--;
            if (i % 5 == 0 && set.headSet(i).pollLast() != null) size--;
        }
        size > 0 && size == set.size() && size == set.stream().distinct().toList().size()";
    assert_prints(script, "true");
}

#[test]
fn parallel_workers_cannot_break_a_plain_collection() {
    let script = "
        Stream.of([], new LinkedList(), new HashSet(), new TreeSet().headSet(40), new PriorityQueue()).allMatch(shared -> {
            range(0, 3000).parallel().forEach(n -> {
                try {
                    switch (n % 6) {
                        case 0 -> shared.removeValue(n % 50);
                        case 1 -> shared.toString();
                        case 2 -> shared.removeIf(x -> x == n % 9);
                        default -> shared.add(n % 50);
                    }
                    if (n % 100 == 0) shared.clear();
                } catch (RuntimeException expected) {}
            });
            return shared.size() == new ArrayList(shared).size();
        })";
    assert_prints(script, "true");
}
