void main() {
    int root = IntStream.of(4).map(n -> Math.sqrt(n)).sum(); // <-
}
