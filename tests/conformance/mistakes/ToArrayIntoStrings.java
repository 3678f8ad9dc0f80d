void main() {
    List<String> words = List.of("pear", "fig", "apple");
    String[] copy = words.stream().toArray(); // <-
}
