//! A file's lines, which batches read a block at a time.

use std::fs;
use std::process::Command;

const SCRIPT: &str = r#"
Path file = Path.of("lines.txt");
try (var lines = Files.lines(file)) { print(lines.collect(Collectors.groupingBy(line -> line.length(), Collectors.counting()))); }
try (var reader = Files.newBufferedReader(file)) {
    print(reader.lines().filter(line -> line.endsWith("7")).skip(900).findFirst() + "" + reader.readLine());
    print(reader.lines().map(String::trim).peek(line -> reader.readLine()).collect(Collectors.joining()).hashCode());
}
var closing = Files.lines(file);
try {
    closing.filter(line -> line.endsWith("99")).forEach(line -> { print(line); if (line.endsWith("499")) closing.close(); });
} catch (UncheckedIOException e) { print("closed"); }
"#;

#[test]
fn lines_come_as_they_do_one_at_a_time() {
    let folder = tempfile::tempdir().unwrap();
    let line = |n: usize| format!("{}{n}{}", ["", "é", " a,b"][n % 3], ["\n", "\r\n", "\r", "\n\n", "\n"][n % 5]);
    fs::write(folder.path().join("lines.txt"), (0..20_000).map(line).collect::<String>() + "last").unwrap();
    fs::write(folder.path().join("script.leat"), SCRIPT).unwrap();
    let [batched, single] = [&["run", "script.leat"][..], &["run", "--no-opt", "script.leat"]].map(|args| {
        let output = Command::new(env!("CARGO_BIN_EXE_leat")).args(args).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    });
    assert_eq!(batched, single);
    assert!(batched.ends_with("499\nclosed\n"), "{batched}");
}
