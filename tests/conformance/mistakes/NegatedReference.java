void main() {
    IO.println(Stream.of("a").filter(String::isEmpty.negate()).count()); // <-
}
