fn run() {
    let total = 0;
    for x in 0..10_000_000 { total += ((((x + 7) * 3) ^ 21) - 5) % 1_000; }
    total
}
