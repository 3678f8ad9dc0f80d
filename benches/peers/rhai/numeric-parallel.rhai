// Rhai has no threads.
fn run() {
    let total = 0;
    for x in 0..40_000_000 {
        if x % 3 == 0 { total += x * x % 1_009; }
    }
    total
}
