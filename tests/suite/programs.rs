//! Programs in several files, the library's classes that are compiled with a script, and `.java` files that are not Java.

use std::fs;

use leat::internal::library::written;
use leat::{Dialect, Engine};
use tempfile::TempDir;

use crate::support::{Outcome, leat};

fn tree(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

#[track_caller]
fn assert_prints(outcome: Outcome, printed: &str) {
    assert_eq!((outcome.code, outcome.stdout.trim_end(), outcome.stderr.as_str()), (Some(0), printed, ""));
}

#[track_caller]
fn assert_refused(outcome: Outcome, parts: &[&str]) {
    assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), ""), "{}", outcome.stderr);
    assert!(parts.iter().all(|part| outcome.stderr.replace('\\', "/").contains(part)), "{}", outcome.stderr);
}

const SHOP: &[(&str, &str)] = &[
    (
        "shop/app/Main.java",
        r#"package shop.app;
        import shop.model.Dish;
        import shop.model.Dish.Kind;
        import shop.text.*;
        import static shop.model.Menu.DISHES;
        public class Main {
            static final String CURRENCY = "EUR";
            public static void main(String[] args) {
                DISHES.stream().filter(dish -> dish.kind() == Kind.FISH).map(Label::of).forEach(System.out::println);
                System.out.println(Loud.of(Dish.class.getName()) + " " + new shop.model.Menu().size());
            }
        }"#,
    ),
    (
        "shop/app/Label.java",
        r#"package shop.app;
        import shop.model.*;
        class Label { static String of(Dish dish) { return dish.name() + " in " + Main.CURRENCY; } }"#,
    ),
    (
        "shop/model/Dish.java",
        "package shop.model; public record Dish(String name, Kind kind) { public enum Kind { FISH, MEAT } }",
    ),
    (
        "shop/model/Menu.java",
        r#"package shop.model;
        import java.util.*;
        public class Menu extends AbstractList<Dish> {
            public static final List<Dish> DISHES = List.of(new Dish("cod", Dish.Kind.FISH), new Dish("ham", Dish.Kind.MEAT));
            public Dish get(int index) { return DISHES.get(index); }
            public int size() { return DISHES.size(); }
        }"#,
    ),
    (
        "shop/text/Loud.java",
        "package shop.text; public class Loud { public static String of(String s) { return s + '!'; } }",
    ),
    ("shop/app/Unused.java", "this is not Java"),
];

#[test]
fn classes_are_found_by_package_from_any_working_folder() {
    let root = tree(SHOP);
    for (folder, path) in [("", "shop/app/Main.java"), ("shop/app", "Main.java"), ("shop/text", "../app/Main.java")] {
        assert_prints(leat(&root.path().join(folder), &["run", "--java", path], ""), "cod in EUR\nshop.model.Dish! 2");
    }
}

#[test]
fn a_leat_script_has_leat_and_java_neighbours() {
    let root = tree(&[
        ("main.leat", "print(new Point(1, 2).x + Sizes.TEN)"),
        ("Point.leat", "record Point(x, y) {}"),
        ("Sizes.java", "interface Sizes { int TEN = 10; }"),
    ]);
    assert_prints(leat(root.path(), &["run", "main.leat"], ""), "11");
}

#[test]
fn a_neighbour_hides_a_library_class_only_in_the_java_dialect() {
    let root = tree(&[
        ("main.leat", "System.out.println(new Stack<Integer>());"),
        ("Stack.java", r#"class Stack<T> { public String toString() { return "own"; } }"#),
    ]);
    assert_prints(leat(root.path(), &["run", "--java", "main.leat"], ""), "own");
    assert_prints(leat(root.path(), &["run", "main.leat"], ""), "[]");
}

#[test]
fn an_error_in_a_neighbour_names_its_file_and_line() {
    let main = "class Main { public static void main(String[] args) { System.out.println(Other.half(0)); } }";
    let bodies = [("return 1 +;", "expected"), ("return \"a\";", "String"), ("return 1 / n;", "ArithmeticException")];
    for (body, complaint) in bodies {
        let other = format!("class Other {{\n    static int half(int n) {{\n        {body}\n    }}\n}}\n");
        let root = tree(&[("Main.java", main), ("Other.java", &other)]);
        assert_refused(leat(root.path(), &["run", "--java", "Main.java"], ""), &["Other.java:3:", complaint]);
    }
}

#[test]
fn a_missing_file_is_named() {
    let root = tree(&[("Main.java", "import shop.Dish;\nclass Main { void main() { IO.println(new Dish()); } }")]);
    assert_refused(leat(root.path(), &["run", "Main.java"], ""), &["Main.java:2:", "shop/Dish.java"]);
}

#[test]
fn only_granted_neighbours_are_read() {
    let root = tree(&[
        ("app/Near.java", "package app; class Near { static int N = 1; }"),
        ("lib/Far.java", "package lib; public class Far { public static int N = 2; }"),
    ]);
    let name = root.path().join("app/Main.java");
    let run = |granted: Option<&str>, class: &str| {
        let mut engine = Engine::new();
        if let Some(folder) = granted {
            engine.allow_read(root.path().join(folder)).unwrap();
        }
        let script = engine.compile_with(name.to_str().unwrap(), &format!("package app; import lib.*; {class}.N"), &[]);
        script.ok().map(|script| script.run::<i64>().unwrap())
    };
    assert_eq!([run(None, "Near"), run(Some("app"), "Near")], [None, Some(1)]);
    assert_eq!([run(Some("app"), "Far"), run(Some(""), "Far")], [None, Some(2)]);
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_out_of_a_grant() {
    let root = tree(&[("open/Main.java", ""), ("shut/Near.java", "class Near { static int N = 1; }")]);
    std::os::unix::fs::symlink(root.path().join("shut/Near.java"), root.path().join("open/Near.java")).unwrap();
    let (mut engine, name) = (Engine::new(), root.path().join("open/Main.java"));
    engine.allow_read(root.path().join("open")).unwrap();
    assert!(engine.compile_with(name.to_str().unwrap(), "Near.N", &[]).is_err());
    engine.allow_read(root.path().join("shut")).unwrap();
    assert!(engine.compile_with(name.to_str().unwrap(), "Near.N", &[]).is_ok());
}

#[test]
fn what_is_not_public_stays_in_its_package() {
    let dish = "package lib; public class Dish { public enum Kind { FISH } int grams; Dish(int n) {} public Dish() {} void eat() {} }";
    let run = |code: &str| {
        let main = format!("package app; import lib.*; class Main {{ void main() {{ {code} }} }}");
        leat(tree(&[("lib/Dish.java", dish), ("app/Main.java", &main)]).path(), &["run", "--java", "app/Main.java"], "")
    };
    assert_prints(run("new Dish(); IO.println(Dish.Kind.valueOf(Dish.Kind.values()[0].name()));"), "FISH");
    for code in ["new Dish(1);", "new Dish().eat();", "IO.println(new Dish().grams);"] {
        assert_refused(run(code), &["is not public in `lib.Dish`"]);
    }
}

#[test]
fn a_type_may_be_declared_in_a_file_that_is_read_later() {
    let main = "class Main { static Box none; void main() { IO.println(Maker.N); } }";
    let root = tree(&[("Main.java", main), ("Maker.java", "class Maker { static int N = 1; } class Box {}")]);
    assert_prints(leat(root.path(), &["run", "--java", "Main.java"], ""), "1");
}

#[test]
fn only_a_comment_may_be_in_another_encoding() {
    let root = tree(&[]);
    std::fs::write(root.path().join("Note.java"), b"// by Ren\xE9\nvoid main() { IO.println(1); }").unwrap();
    std::fs::write(root.path().join("Text.java"), b"void main() { IO.println(\"Ren\xE9\"); }").unwrap();
    assert_prints(leat(root.path(), &["run", "Note.java"], ""), "1");
    assert_refused(leat(root.path(), &["run", "Text.java"], ""), &["0xE9"]);
}

#[test]
fn a_java_file_is_in_the_java_dialect() {
    let root = tree(&[("Main.java", "void main() { IO.println(Integer.MAX_VALUE + 1); }")]);
    assert_prints(leat(root.path(), &["run", "Main.java"], ""), "-2147483648");
}

#[test]
fn a_java_file_that_is_only_leat_runs_after_a_warning() {
    let root = tree(&[("Main.java", "System.out.println(List.of(Integer.MAX_VALUE).map(n -> n + 1).toList());")]);
    let outcome = leat(root.path(), &["run", "Main.java"], "");
    assert_eq!((outcome.code, outcome.stdout.trim_end()), (Some(0), "[2147483648]"));
    assert!(
        outcome.stderr.contains("Main.java:1:") && outcome.stderr.contains("runs in the leat dialect"),
        "{outcome:?}"
    );
    assert_refused(leat(root.path(), &["run", "--java", "Main.java"], ""), &["Main.java:1:", ".stream()"]);
}

#[test]
fn a_java_file_that_is_valid_in_neither_dialect_does_not_run() {
    let root = tree(&[("Main.java", "System.out.println(1);\nSystem.out.println(nothing);")]);
    let outcome = leat(root.path(), &["run", "Main.java"], "");
    assert!(!outcome.stderr.contains("runs in the leat dialect"), "{outcome:?}");
    assert_refused(outcome, &["Main.java:2:", "nothing"]);
}

#[test]
fn the_classes_in_stdlib_raise_no_complaint_in_either_dialect() {
    let classes = written::ABSTRACT.iter().map(|(name, _)| format!("abstract class My{name} extends {name} {{}}\n"));
    let interfaces = written::DEFAULTS.iter().map(|(name, _)| name.trim_end_matches("Defaults"));
    let plain = written::PLAIN.iter().map(|(name, _)| format!("{name} my{name};\n"));
    let script: String = classes
        .chain(plain)
        .chain(interfaces.map(|name| format!("interface My{name} extends {name} {{}}\n")))
        .collect();
    let root = tree(&[("all.leat", &script), ("none.leat", "")]);
    for dialect in [&[][..], &["--java"]] {
        let check = |file| leat(root.path(), &[&["check"], dialect, &[file]].concat(), "");
        let (all, none) = (check("all.leat"), check("none.leat"));
        assert_eq!(
            (all.code, (all.stdout + &all.stderr).replace("all.", "none.")),
            (Some(0), none.stdout + &none.stderr)
        );
    }
}

#[test]
fn a_session_keeps_a_class_of_stdlib_and_forgets_it_with_a_refused_input() {
    const LIST: &str =
        "new AbstractList<Integer>() { public Integer get(int i) { return i; } public int size() { return 2; } }";
    for dialect in [Dialect::Leat, Dialect::Java] {
        let mut session = Engine::new().set_dialect(dialect).session();
        assert!(session.eval::<String>(&format!("{LIST} + nothing")).is_err());
        for _ in 0..2 {
            assert_eq!(session.eval::<Vec<i64>>(LIST).unwrap(), [0, 1]);
        }
    }
}

#[test]
fn a_host_reads_a_subclass_of_a_collection_as_the_collection() {
    let script = "class Basket extends ArrayList<Integer> { Basket() { add(4); } } new Basket()";
    assert_eq!(Engine::new().eval::<Vec<i64>>(script).unwrap(), [4]);
}

#[test]
fn subclasses_of_collections_that_hold_themselves_are_freed() {
    let script = r#"
        class Cache extends LinkedHashMap<Integer, Object> { boolean removeEldestEntry(eldest) { return size() > 2; } }
        class Ring extends ArrayList<Object> {}
        for (int n = 0; n < 2000; n++) {
            new Cache().put(n, new int[4000]);
            var ring = new Ring();
            ring.addAll(List.of(ring, new int[4000]));
        }
        1"#;
    assert_eq!(Engine::new().set_max_memory(8 << 20).eval::<i64>(script).unwrap(), 1);
}

#[test]
fn packages_may_have_capitals_and_classes_may_lack_them() {
    const MAIN: &str = "package Shop.App; import Shop.Model.dish; import Shop.Model.*; import java.util.Set;
        import static Shop.Model.dish.make;
        public class Main { public static void main(String[] args) {
            label shown = new label(); dish first = make(); List own = new Shop.Model.List();
            System.out.println(shown.text + first.price + own.size + dish.MOST + Shop.Model.dish.MOST);
        } }";
    let root = tree(&[
        ("Shop/App/Main.java", MAIN),
        ("Shop/App/label.java", "package Shop.App; class label { String text = \"a\"; }"),
        ("Shop/Model/List.java", "package Shop.Model; public class List { public int size = 2; }"),
        (
            "Shop/Model/dish.java",
            "package Shop.Model; public class dish {
                public static int MOST = 3; public int price = 1; public static dish make() { return new dish(); } }",
        ),
    ]);
    let outcome = leat(root.path(), &["run", "--java", "Shop/App/Main.java"], "");
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("a1233\n", ""));
}

#[test]
fn a_private_overload_is_passed_over_from_outside() {
    const MAIN: &str = "public class Main { public static void main(String[] args) { IO.println(Other.f(1)); } }
        class Other { private static String f(int n) { return \"int\"; } static String f(long n) { return \"long\"; } }";
    let root = tree(&[("Main.java", MAIN)]);
    assert_eq!(leat(root.path(), &["run", "--java", "Main.java"], "").stdout, "long\n");
}

#[test]
fn reflection_is_refused_before_a_run_unless_that_would_stop_a_released_script() {
    let (root, code) = (tree(&[]), "if (false) \"a\".getClass().getMethods(); System.out.println(1);");
    assert_refused(leat(root.path(), &["--java", "-e", code], ""), &["`Class.getMethods` is not supported"]);
    assert!(leat(root.path(), &["check", "-e", code], "").stdout.contains("`Class.getMethods` is not supported"));
    assert_eq!(leat(root.path(), &["-e", code], "").stdout, "1\n");
}

#[test]
fn an_argument_of_unknown_type_may_choose_a_form_with_another_result() {
    let root = tree(&[]);
    let outcome = leat(root.path(), &["check", "-e", "var size(p, f) { return Files.lines(p, f).size(); }"], "");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(0), ""));
}
