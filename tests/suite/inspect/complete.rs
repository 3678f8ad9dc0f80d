//! Completion as a function of a text, a cursor and what a session has declared.

use leat::{Dialect, Engine, Session};

const DECLARED: &str = r#"
    record Pet(String name, int age) {}
    enum Size { SMALL, LARGE }
    List<String> words = List.of("a");
    List<Pet> pets = List.of(new Pet("Rex", 3));
    Pet oldest(List<Pet> all) { return all.get(0); }
"#;

fn session(dialect: Dialect) -> Session {
    let mut session = Engine::new().set_dialect(dialect).session();
    session.eval::<()>(DECLARED).unwrap();
    session
}

/// What is offered at the `|`.
fn offers(session: &Session, text: &str) -> Vec<String> {
    let (cursor, text) = (text.find('|').unwrap(), text.replacen('|', "", 1));
    let found = session.complete(&text, cursor);
    found.offers.iter().map(|offer| offer.text()).collect()
}

/// Each case is a text and all that it is offered.
#[track_caller]
fn assert_offers(dialects: &[Dialect], cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for dialect in dialects {
        let session = session(*dialect);
        let found = cases.iter().map(|(text, expected)| (text, expected, offers(&session, text).join(" ")));
        wrong.extend(found.filter(|(_, expected, found)| found != *expected).map(|it| format!("{dialect:?} {it:?}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const BOTH: &[Dialect] = &[Dialect::Leat, Dialect::Java];

#[test]
fn members_are_offered_wherever_the_type_is_known() {
    assert_offers(
        BOTH,
        &[
            ("pets.stream().sorted((a, b) -> b.na|", "name()"),
            ("pets.stream().collect(Collectors.toMap(p -> p.na|", "name()"),
            ("pets.stream().collect(Collectors.toMap(Pet::name, p -> p.ag|", "age()"),
            ("pets.stream().collect(Collectors.toMap(Pet::age, p -> p.name(), (a, b) -> a.stripL|", "stripLeading()"),
            ("pets.stream().collect(Collectors.groupingBy(Pet::age, Collectors.mapping(p -> p.na|", "name()"),
            ("pets.stream().collect(Collectors.teeing(Collectors.toMap(p -> p.na|", "name()"),
            (
                "for (var entry : pets.stream().collect(Collectors.groupingBy(Pet::age)).entrySet()) entry.getValue().subL|",
                "subList(",
            ),
            ("pets.stream().collect(Collectors.groupingBy(Pet::age)).forEach((k, v) -> v.get(0).na|", "name()"),
            ("for (Pet pet : pets) { if (pet.ag|", "age()"),
            ("int size(Pet pet) { return pet.name().len|", "length()"),
            ("oldest(pets).na|", "name()"),
            ("<T extends Comparable<T>> T most(T a) { a.compareT|", "compareTo("),
            ("Object o = 1; if (o instanceof Pet(String n, int a) && n.stripL|", "stripLeading()"),
            (
                "try (var all = Files.lines(Path.of(\"a\"))) { all.map(l -> { var w = l.trim(); return w.stripL|",
                "stripLeading()",
            ),
            ("try { } catch (IOException e) { e.getMes|", "getMessage()"),
            ("var n = true ? words.get(0).stripL|", "stripLeading()"),
            ("do { switch (1) { case 1 -> new int[] { words.siz|", "size()"),
            ("Function<String, Pet> f = s -> null; f.app|", "apply("),
            ("new TreeMap<String, Pet>((a, b) -> a.stripL|", "stripLeading()"),
            ("class Box { Pet pet; int f() { return this.pet.ag|", "age()"),
            ("words.get(0).STRIPL|", "stripLeading()"),
            ("nothing.|", ""),
        ],
    );
}

#[test]
fn names_follow_the_scope() {
    assert_offers(
        BOTH,
        &[
            ("old|", "oldest("),
            ("words.forEach(wombat -> { int womb = 1; wom|", "womb wombat"),
            ("words.forEach(wombat -> {}); wom|", ""),
            ("class Box { int width; static int widest() { return 1; } int f() { return wid|", "widest() width"),
            ("import static java.util.stream.Collectors.*; teei|", "teeing("),
            ("class Box { private StringBui|", "StringBuilder"),
            ("int f(StringBui|", "StringBuilder"),
            ("Map<String, ArrayDe|", "ArrayDeque"),
            ("new Pe|", "Pet"),
            ("Size.|", "LARGE SMALL valueOf( values()"),
            ("switch (Size.SMALL) { case |", "LARGE SMALL"),
            ("Map.Ent|", "Entry"),
            ("import java.util.str|", "stream"),
            ("import static java.util.stream.Collectors.teei|", "teeing"),
            ("java.util.stream.IntS|", "IntStream"),
            ("Pet::n|", "name new"),
            ("1.|", ""),
            ("/* wor|", ""),
            ("\"wor|", ""),
        ],
    );
}

#[test]
fn the_text_around_the_cursor_may_be_unfinished_too() {
    assert_offers(
        BOTH,
        &[
            ("later().na|\nPet later() { return null; }", "name()"),
            ("pets.stream().map(p -> p.na|).toList();", "name()"),
            ("pets.stream().map(p -> p.na|me()).toList();", "name"),
            ("words.isE|\ncount = 1;", "isEmpty()"),
            ("var a = 1\nvar b = words // first\nb.isE|", "isEmpty()"),
            ("var a = ); var s = \"open\n; # words.isE|", "isEmpty()"),
        ],
    );
}

#[test]
fn the_java_dialect_offers_only_what_java_has() {
    let cases = [
        ("words.filte|", "filter(", ""),
        ("words.stream().takeW|", "takeWhile( takeWhileInclusive(", "takeWhile("),
        ("teei|", "teeing(", ""),
        ("words.size().doubleV|", "doubleValue()", ""),
        ("Resourc|", "Resources", ""),
        ("class A { private int secret; } class B { int f(A a) { return a.sec|", "secret", ""),
    ];
    assert_offers(&[Dialect::Leat], &cases.map(|(text, leat, _)| (text, leat)));
    assert_offers(&[Dialect::Java], &cases.map(|(text, _, java)| (text, java)));
}

#[test]
fn a_call_is_known_by_its_open_bracket() {
    let session = session(Dialect::Leat);
    let signature = |text: &str| session.describe(text, text.len() - 1)?.signature;
    assert_eq!(signature("words.stream().filter(").as_deref(), Some("filter(predicate)"));
    assert_eq!(signature("print(oldest(").as_deref(), Some("oldest(List all)"));
    assert_eq!(signature("1 + ("), None);
}

#[test]
fn every_beginning_of_a_script_can_be_completed() {
    let script = r#"import java.util.*; sealed interface Shape permits Box {}
        record Box(int width) implements Shape { Box { assert width > 0 : "é"; } }
        enum Mood { CALM { int n() { return 1; } }; int n() { return 0; } }
        class Shop<T> { private final List<String> names = new ArrayList<>();
            int count(Shape shape, String... more) throws Exception {
                for (int i = 0; i < more.length; i++) names.add(more[i].trim());
                do { names.removeIf(name -> name.isEmpty()); } while (names.size() > 9);
                try (var all = names.stream()) { all.forEach(IO::println); } catch (Error e) { throw e.getCause(); }
                return switch (shape) { case Box box when box.width() > 1 -> box.width(); default -> names.size(); };
            } }"#;
    let session = session(Dialect::Java);
    for cursor in 0..=script.len() {
        let before = &script[..script.floor_char_boundary(cursor)];
        let is_member = before.ends_with('.') && !before.ends_with("..") && !before.ends_with("String.");
        let is_member = is_member || before.ends_with("::");
        let name = script[before.len()..].split(|it: char| !it.is_alphanumeric()).next().unwrap();
        for text in [before, script].into_iter().filter(|text| is_member || cursor % 5 == 0 && *text == before) {
            let found = session.complete(text, cursor);
            assert!(!is_member || name.is_empty() || found.offers.iter().any(|it| it.name == name), "{before}");
        }
    }
}

#[test]
fn a_position_has_a_type_and_help() {
    let session = session(Dialect::Leat);
    let describe = |text: &str| session.describe(&text.replacen('|', "", 1), text.find('|').unwrap());
    let cases = [
        ("pe|ts.size()", "List<Pet>"),
        ("pets.stream().map(p| -> p.name())", "Pet"),
        ("pets.stream().map(p -> p.na|me", "String"),
        ("pets.stream().m|ap(p -> p.age()).filter(", "Stream<Integer>"),
        ("var |half = 1 / 2.0;", "double"),
        ("1 |< 2", "boolean"),
        ("oldest(pets).a|ge", "int"),
        ("Integer.MAX_VA|LUE", "int"),
    ];
    assert_eq!(cases.map(|(text, _)| describe(text).and_then(|it| it.type_name)), cases.map(|it| Some(it.1.into())));
    let found = describe("words.get(0).str|ip()").unwrap();
    assert_eq!((found.range, found.signature.as_deref()), (13..18, Some("strip()")));
    assert!(found.help.is_some() && found.example.is_some() && describe("Opti|onal.empty()").unwrap().help.is_some());
    assert_eq!(
        [describe("// pe|ts"), describe("|"), session.describe("é", 1), session.describe("pets", 99)],
        [const { None }; 4]
    );
}
