//! Files as people save them, and the ways in which reading or writing one fails.

use std::fs;
use std::path::Path;

use crate::support;

/// What `-e` prints, which must succeed.
fn value(folder: &Path, script: &str, input: &str) -> String {
    let outcome = support::leat(folder, &["-e", script], input);
    assert_eq!(outcome.code, Some(0), "{script}\n{}", outcome.stderr);
    outcome.stdout.trim_end().to_owned()
}

fn failure(folder: &Path, statement: &str) -> String {
    value(folder, &format!("try {{ {statement}; }} catch (Exception e) {{ print(e); }}"), "")
}

/// `text` in each encoding that is recognised without being named.
fn savings(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect();
    [text.into(), marked.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[test]
fn every_encoding_and_line_end_gives_the_same_lines() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    // Lines this short put line ends and parts of characters on the edges of many reads.
    let mut line = || (0..rng.usize(..3)).map(|_| *rng.choice(&['a', 'é', '€', '𝄞']).unwrap()).collect::<String>();
    let lines: Vec<_> = (0..30_000).map(|_| line()).chain(["long".repeat(50_000)]).collect();
    let texts = ["\n", "\r\n", "\r"].into_iter().flat_map(|end| [lines.join(end), lines.join(end) + end]);
    for (index, bytes) in texts.flat_map(|text| savings(&text)).enumerate() {
        fs::write(folder.path().join(index.to_string()), bytes).unwrap();
    }
    let script =
        r#"Files.list(".", all -> all.map(Files::readAllLines).distinct().map(l -> String.join("|", l)).toList())"#;
    assert!(value(folder.path(), script, "") == format!("[{}]", lines.join("|")));
}

#[test]
fn a_script_runs_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    for end in ["\n", "\r\n", "\r"] {
        for bytes in savings(&"// é\nprint(\"\"\"\n  é\n  €\"\"\")".replace('\n', end)) {
            fs::write(folder.path().join("test.leat"), bytes).unwrap();
            assert_eq!(support::leat(folder.path(), &["run", "test.leat"], "").stdout, "é\n€\n");
        }
    }
}

#[test]
fn undecodable_bytes_name_the_file_the_line_and_the_argument() {
    let folder = tempfile::tempdir().unwrap();
    for end in ["\n", "\r\n", "\r"] {
        let bytes = [format!("ok{end}").repeat(40_000).as_bytes(), b"\x80 caf\xE9"].concat();
        fs::write(folder.path().join("old.txt"), bytes).unwrap();
        let message = failure(folder.path(), r#"lines("old.txt", Stream::count)"#);
        for part in ["MalformedInputException", "old.txt, line 40001", "StandardCharsets.ISO_8859_1", "windows-1252"] {
            assert!(message.contains(part), "no {part:?} in {message}");
        }
    }
    let script = r#"Files.readAllLines("old.txt", Charset.forName("windows-1252")).getLast()"#;
    assert_eq!(value(folder.path(), script, ""), "€ café");
    assert_eq!(value(folder.path(), r#"lines("old.txt", Stream::findFirst)"#, ""), "Optional[ok]");
}

#[cfg(target_os = "linux")]
#[test]
fn each_failure_has_its_exception_and_names_the_path() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("folder")).unwrap();
    std::os::unix::fs::symlink("loop", folder.path().join("loop")).unwrap();
    std::os::unix::fs::symlink(".", folder.path().join("folder/back")).unwrap();
    for (statement, expected) in [
        (r#"lines("missing")"#, "java.nio.file.NoSuchFileException: missing"),
        (r#"lines("folder", Stream::count)"#, "java.io.IOException: folder: Is a directory"),
        (r#"new FileReader("folder")"#, "java.io.FileNotFoundException: folder (Is a directory)"),
        (r#"lines("loop")"#, "java.nio.file.FileSystemException: loop: Too many levels of symbolic links"),
        (
            r#"Files.walk("folder", FileVisitOption.FOLLOW_LINKS, Stream::count)"#,
            "java.nio.file.FileSystemLoopException: folder/back",
        ),
        (r#"Files.writeString("/dev/full", "a")"#, "java.io.IOException: /dev/full: No space left on device"),
        (
            r#"new FileWriter("/dev/full").append("a").close()"#,
            "java.io.IOException: /dev/full: No space left on device",
        ),
    ] {
        assert_eq!(failure(folder.path(), statement), expected);
    }
    let outcome = support::leat(folder.path(), &["-e", r#"new FileWriter("/dev/full").write("a")"#], "");
    assert!(outcome.stderr.contains("text was lost"), "{}", outcome.stderr);
}

#[test]
fn readers_of_standard_input_lose_nothing_to_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let script = "[new Scanner(System.in).nextInt(), new Scanner(System.in).nextLine(), \
        new BufferedReader(new InputStreamReader(System.in)).readLine(), stdin().toList()]";
    assert_eq!(value(folder.path(), script, "\u{FEFF}1 a\r\nb\rc\nd"), "[1,  a, b, [c, d]]");
}

#[cfg(target_os = "linux")]
#[test]
fn every_operation_on_a_path_keeps_the_bytes_that_are_not_utf8() {
    let name = |bytes| <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    let root = tempfile::tempdir().unwrap();
    for (folder, text) in [(b"caf\xE8", "grave"), (b"caf\xE9", "acute")] {
        fs::create_dir(root.path().join(name(folder))).unwrap();
        fs::write(root.path().join(name(folder)).join(name(b"\xFF.txt")), text).unwrap();
    }
    let start = "var all = Files.walk(Path.of(\".\"), s -> s.filter(Files::isRegularFile).toList()); var p = all[1];";
    for path in [
        "p.normalize()",
        "p.getName(1).resolve(p.getName(2))",
        "p.subpath(1, 3)",
        "p.getParent().resolve(p.getFileName())",
        "p.resolveSibling(p.getFileName())",
        "Path.of(p.getParent(), \"..\", p.subpath(1, 3)).normalize()",
        "all[0].getParent().resolve(all[0].getParent().relativize(p))",
        "Stream.of(p).flatMap(names -> names).reduce(Path::resolve).get()",
        "new File(p.toFile().getParentFile(), p.getFileName()).getAbsoluteFile()",
    ] {
        assert_eq!(value(root.path(), &format!("{start} Files.readString({path})"), ""), "acute", "{path}");
    }
    let tests = "[p.startsWith(all[0].getParent()), p.endsWith(all[0].subpath(1, 3)), p.endsWith(p.subpath(1, 3)), p]";
    assert_eq!(value(root.path(), &format!("{start} {tests}"), ""), "[false, false, true, ./caf\u{FFFD}/\u{FFFD}.txt]");
}

#[test]
fn a_stack_of_streams_that_is_never_closed_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        var plain = new OutputStreamWriter(new BufferedOutputStream(new FileOutputStream("a.txt"))); plain.write("a");
        var packed = new PrintWriter(new GZIPOutputStream(new FileOutputStream("b.gz"))); packed.write("b");"#;
    let outcome = support::leat(folder.path(), &["-e", script], "");
    assert!(outcome.stderr.contains("never closed"), "{}", outcome.stderr);
    let read = r#"try (var in = new GZIPInputStream(new FileInputStream("b.gz"))) { print(Files.readString("a.txt") + (char) in.read()); }"#;
    assert_eq!(value(folder.path(), read, ""), "ab");
}
