fn run() {
    let copy = this;
    copy.sort();
    let total = 0;
    for x in copy.extract(0, 10) { total += x; }
    total
}

longs(6, 1_000_000, 1_000_000_000)
