fn run() {
    let copy = this;
    copy.sort();
    copy.dedup();
    let total = 0;
    for x in copy { total += x; }
    total
}

let data = ints(1, 1_000_000, 50_000);
data.sort();
data
