void main() {
    for (int i = 0; i < 3; i++) {
        IO.println(Stream.of(1).map(n -> n * i).toList()); // <-
    }
}
