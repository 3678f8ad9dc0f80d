void main() {
    List<String> words = List.of("pear", "fig", "apple");
    var shown = words.stream().forEach(IO::println); // <-
}
