void main() {
    IO.println(Stream.of(1, 2).reduce((Integer a, b) -> a + b)); // <-
}
