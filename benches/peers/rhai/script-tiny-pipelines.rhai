fn run() {
    let total = 0;
    for i in 0..200_000 {
        let floor = i % 12;
        for x in this {
            if x > floor { total += x + floor; }
        }
    }
    total
}

[4, 11, 7, 2, 19]
