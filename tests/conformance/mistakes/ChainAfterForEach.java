void main() {
    List<String> words = List.of("pear", "fig", "apple");
    words.stream().forEach(IO::println).count(); // <-
}
