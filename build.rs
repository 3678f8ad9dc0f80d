//! Generates the parser from the grammar, as `pest_derive` would, with one change: it can be stopped.

use std::error::Error;
use std::path::Path;

/// pest calls this at the start of each rule that is a choice, and offers no hook of its own.
const CHECK: &str = "state . check_stack_limit ()";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammar/leat.pest");
    // WebAssembly with no system under it: see src/platform.
    println!("cargo::rustc-check-cfg=cfg(browser)");
    if std::env::var("TARGET")? == "wasm32-unknown-unknown" {
        println!("cargo::rustc-cfg=browser");
    }
    let input = r#"#[grammar = "../grammar/leat.pest"] pub struct Grammar;"#.parse()?;
    let parser = pest_generator::derive_parser(input, false).to_string();
    if !parser.contains(CHECK) {
        println!("cargo::warning=with this version of pest, no limit interrupts parsing");
    }
    let parser = parser.replace(CHECK, "crate::syntax::grammar::check(state)");
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("grammar.rs"), parser)?)
}
