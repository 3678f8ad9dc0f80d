fn run() {
    let inner = this.inner;
    let total = 0;
    for a in this.outer {
        for b in inner { total += a * b; }
    }
    total
}

#{ outer: longs(3, 100_000, 100), inner: longs(4, 100, 100) }
