void main() {
    List<String> words = List.of("pear", "fig", "apple");
    int total = words.stream().reduce(0, (sum, w) -> sum + w.length()); // <-
}
