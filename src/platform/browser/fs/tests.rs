use std::io::{ErrorKind, Read, Write};

use super::{Content, File, Node};

/// Random operations on a few names give what they give on the real file system.
#[test]
#[cfg(target_os = "linux")]
fn it_behaves_as_linux_does() {
    macro_rules! apply {
        ($($fs:ident)::+, $symlink:path, $operation:expr, $first:expr, $second:expr) => {{
            use $($fs)::+ as fs;
            let (first, second) = ($first, $second);
            let done = |()| String::new();
            let write = |file: std::io::Result<fs::File>| file?.write_all(b"ab").map(done);
            let outcome = match $operation {
                0 => fs::create_dir(first).map(done),
                1 => fs::create_dir_all(first).map(done),
                2 => fs::remove_dir(first).map(done),
                3 => fs::remove_file(first).map(done),
                4 => write(fs::File::create_new(first)),
                5 => write(fs::File::options().write(true).append(true).create(true).open(first)),
                6 => write(fs::File::options().write(true).truncate(true).open(first)),
                7 => fs::rename(first, second).map(done),
                8 => fs::hard_link(first, second).map(done),
                9 => $symlink(second, first).map(done),
                10 => fs::symlink_metadata(first).map(|it| format!("{} {}", it.is_dir(), it.is_symlink())),
                11 => fs::read_dir(first).map(|entries| entries.count().to_string()),
                _ => fs::File::open(first).and_then(std::io::read_to_string),
            };
            // Where two things are wrong, the systems may name different ones.
            outcome.map_err(|error| matches!($operation, 0 | 2..=6 | 10..).then(|| crate::library::files::io_reason(&error)))
        }};
    }
    for seed in 0..60 {
        let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(seed));
        super::create_dir_all(folder.path()).unwrap();
        for _ in 0..80 {
            let names = ["a", "b", "c", "a/a", "a/b", "b/a", "a/a/a", "a/../c"];
            let [first, second] = [(); 2].map(|()| folder.path().join(names[random.usize(..names.len())]));
            let operation = random.u8(..14);
            let real = apply!(std::fs, std::os::unix::fs::symlink, operation, &first, &second);
            let own = apply!(crate::platform::memory_fs, super::symlink, operation, &first, &second);
            assert_eq!(own, real, "seed {seed}: operation {operation} on {first:?} and {second:?}");
        }
    }
}

#[test]
fn an_open_file_outlives_its_name() {
    super::put("kept/open.txt".as_ref(), b"still here".into()).unwrap();
    let (mut file, mut text) = (File::open("/work/kept/open.txt").unwrap(), String::new());
    super::remove_file("kept/open.txt").unwrap();
    file.read_to_string(&mut text).unwrap();
    assert_eq!(text, "still here");
}

#[test]
fn files_have_a_bound() {
    let node = Node::new(Content::File(Vec::new())).unwrap();
    assert_eq!(node.lock().charge(super::tree::CAPACITY).unwrap_err().kind(), ErrorKind::StorageFull);
}
