fn run() {
    let total = 0.0;
    for x in this {
        let y = sqrt(x) * 100.0;
        if y > 25.0 { total += y; }
    }
    round(total / 1000.0).to_int()
}

doubles(5, 10_000_000)
