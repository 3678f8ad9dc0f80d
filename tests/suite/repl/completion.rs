//! Tab, on a terminal.

use crate::terminal::{CTRL_C, Terminal};

const DECLARATIONS: &str = "record Pet(String name) { static Pet stray() { return null; } } \
    var calls = 0; var words = List.of(\"a\"); var pets = [new Pet(\"Rex\")]; var numbers = new int[] {1}; \
    var owners = Map.of(1, pets[0]); var live = Stream.of(1).peek(x -> calls++); int noisy(int n) { return calls++; } \
    var same(x) { return x; } var loose = same(Map.of(1, pets)); var filled = []; filled.add(\"a\"); Object any = \"a\"; 7";

/// Each case is what is typed, `|`, and what Tab adds. No case may run any of the session's code.
#[track_caller]
fn assert_completes(cases: &[&str]) {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("poem.txt"), "").unwrap();
    let mut terminal = Terminal::repl(home.path(), &[("NO_COLOR", "1")]);
    terminal.ask(DECLARATIONS, "$1 = 7");
    for case in cases {
        assert_adds(&mut terminal, case);
    }
    terminal.ask("calls", "calls = 0").ask("live.toList()", "$2 = [1]");
}

#[track_caller]
fn assert_adds(terminal: &mut Terminal, case: &str) {
    let (typed, added) = case.split_once('|').unwrap();
    terminal.press(typed).press("\t#").wait_for_end("#");
    assert_eq!(terminal.text().lines().last().unwrap(), format!("leat> {typed}{added}#"));
    terminal.press(CTRL_C).wait_for_end("leat>");
}

#[test]
fn names_commands_and_files() {
    assert_completes(&[
        "wor|ds",
        "noi|sy(",
        "partitioningB|y(",
        "new StringBui|lder",
        ":reso|urces",
        "/exi|t",
        ":doc takeWhileI|nclusive",
        ":load po|em.txt",
        "lines(\"po|em.txt",
        ":trace words.isE|mpty()",
        "// wor|",
    ]);
}

#[test]
fn members_follow_the_type() {
    assert_completes(&[
        "Collectors.toUnmodifiableL|ist()",
        "java.util.List.copy|Of(",
        "Integer.MAX|_VALUE",
        "System.out.printl|n(",
        "words.map(String::toUpperC|ase",
        "words.sortedB|y(",
        "numbers.len|gth",
        "pets[0].na|me()",
        "pets.get(0).name().stripL|eading()",
        "Pet.str|ay()",
        "owners.get(1).na|me()",
        "owners.entrySet().map(e -> e.getValue().na|me()",
        "new ArrayList<String>().addA|ll(",
        ".doubleV|alue()",
        "words.stripL|",
    ]);
}

#[test]
fn members_follow_a_chain() {
    assert_completes(&[
        "words.stream().filter(w -> noisy(1) > 0).takeWhileI|nclusive(",
        "live.sorted().findFirst().orElseT|hrow(",
        "live.peek(x -> noisy(x)).toList().subL|ist(",
        "range(0, noisy(1)).filter(n -> n > 1).max().getAsI|nt()",
        "words.stream().mapToInt(String::length).average().getAsD|ouble()",
        "range(0, 3).boxed().findFirst().flatM|ap(",
        "words.stream().collect(Collectors.groupingBy(w -> w)).entryS|et()",
        "words.stream().collect(joining()).stripL|eading()",
        "lines(\"poem.txt\").flatMap(l -> l.split(\" \")).map(w -> w.stripL|eading()",
        "pets.stream().map(Pet::name).sorted(comparing(n -> n.stripL|eading()",
        "var s = \"a\".chars(); s.mapToO|bj(",
    ]);
}

#[test]
fn a_variable_of_no_static_type_goes_by_its_value() {
    assert_completes(&["loose.get(1).get(0).na|me()", "filled.get(0).stripL|eading()", "any.stripL|eading()"]);
}

#[test]
fn rows_offer_their_columns() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("o.csv"), "city;Unit price\nGraz;2\n").unwrap();
    std::fs::write(home.path().join("o.json"), r#"[{"buyer": {"nickname": "Al"}}]"#).unwrap();
    let mut terminal = Terminal::repl(home.path(), &[("NO_COLOR", "1")]);
    terminal.ask("var file = \"o.csv\"; var rows = csv(file).toList(); var open = csv(file)", "plan: csv");
    for case in [
        "csv(\"o.csv\").filter(r -> r.ci|ty",
        "csv(\"o.csv\").map(r -> r.city.stripL|eading()",
        "csv(file).sorted((a, b) -> b.unit|Price",
        "csv(Path.of(file)).map(r -> r[\"Un|it price\"]",
        "csv(file).collect(toMap(r -> r.containsK|ey(",
        "json(\"o.json\").map(r -> r.buyer.nick|name",
        "rows.get(0).ci|ty",
        "open.map(r -> r.ci|ty",
        ".map(r -> r.ci|ty",
        "csv(\"-\").map(r -> r.ci|",
        "csv(\"missing.csv\").map(r -> r.ci|",
    ] {
        assert_adds(&mut terminal, case);
    }
    terminal.ask(":resources", "nothing is open").ask("open.count()", "$1 = 1");
}

#[test]
fn several_candidates_are_listed_and_a_call_shows_its_parameters() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::repl(home.path(), &[]);
    terminal.press("Stream.of(1).find\t").wait_for("findAny()").wait_for("findFirst()").press(CTRL_C);
    terminal.wait_for_end("leat>").press("Stream.of(1).filter(").wait_for("filter(predicate)  Keeps");
    terminal.press(CTRL_C).wait_for_end("leat> Stream.of(1).filter(\nleat>").ask("1", "$1 = 1");
}
