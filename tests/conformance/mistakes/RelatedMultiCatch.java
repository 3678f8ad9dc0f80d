void main() {
    try {
        Stream.of("a").map(Integer::parseInt).toList();
    } catch (NumberFormatException | RuntimeException e) { // <-
        IO.println("bad");
    }
}
