fn run() {
    let count = 0;
    for x in this {
        if x > 50 && x % 3 != 0 && x < 950 && x % 7 != 0 { count += 1; }
    }
    count
}

longs(2, 10_000_000, 1_000)
