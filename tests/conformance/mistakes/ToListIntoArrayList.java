void main() {
    List<String> words = List.of("pear", "fig", "apple");
    ArrayList<String> copy = words.stream().toList(); // <-
}
