//! Any text is parsed, linted and compiled, or refused with a report.

#![no_main]

use leat::Engine;
use leat::internal::lint;
use leat::internal::source::SourceId;
use leat::internal::syntax;
use libfuzzer_sys::{fuzz_crossover, fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    syntax::is_unfinished(&text);
    if let Ok(tree) = syntax::parse(&text, SourceId(0)) {
        lint::check(&tree, &text);
    }
    if let Err(error) = Engine::new().compile(&text) {
        leat_fuzz::render(&error);
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| { leat_fuzz::mutate(data, size, most, seed, 50) });

fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
    leat_fuzz::cross(first, second, out, seed)
});
