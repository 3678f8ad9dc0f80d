void main() {
    IO.println(Stream.of(1, 2).map(Integer::toString).toList()); // <-
}
