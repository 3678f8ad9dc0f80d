void main() {
    Optional first = Stream.of("a").findFirst();
    String word = first.get(); // <-
}
