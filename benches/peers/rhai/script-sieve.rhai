fn run() {
    let limit = 2_000_000;
    let composite = blob(limit + 1);
    let total = 0;
    for n in 2..=limit {
        if composite[n] == 1 { continue; }
        total += n;
        let multiple = n * n;
        while multiple <= limit {
            composite[multiple] = 1;
            multiple += n;
        }
    }
    total
}
