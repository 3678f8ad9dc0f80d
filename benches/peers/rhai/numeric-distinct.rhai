// Rhai has no sets, and its maps take only strings as keys.
fn run() {
    let copy = this;
    copy.sort();
    copy.dedup();
    copy.len()
}

ints(1, 1_000_000, 1_000)
