fn is_prime(n) {
    for d in 2..=sqrt(n.to_float()).to_int() {
        if n % d == 0 { return false; }
    }
    true
}

fn run() {
    let count = 0;
    for n in 2..200_000 {
        if is_prime(n) { count += 1; }
    }
    count
}
