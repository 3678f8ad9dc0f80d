void main() {
    IO.println(Stream.of(1, 2).map((int n) -> n * 2).toList()); // <-
}
