void main() {
    static int total = 0; // <-
    Stream.of(1).forEach(n -> IO.println(n + total));
}
