void main() {
    IntStream.range(0, 3).mapToObj(n -> switch (n) {
        case 1 -> "one";
        case 1 -> "two"; // <-
        default -> "many";
    }).forEach(IO::println);
}
