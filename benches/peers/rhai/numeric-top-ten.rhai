fn run() {
    let copy = this;
    copy.sort();
    copy.extract(0, 10).reduce(|total, x| total + x, 0)
}

longs(6, 1_000_000, 1_000_000_000)
