fn run() {
    let total = 0;
    for x in this {
        if x % 2 == 0 { total += x * x; }
    }
    total
}

longs(1, 10_000_000, 1_000)
