class Counter {
    int next() { return 1; }

    static int twice() {
        return next() + next(); // <-
    }
}

void main() {
}
