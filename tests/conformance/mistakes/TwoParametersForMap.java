void main() {
    List<String> words = List.of("pear", "fig", "apple");
    IO.println(words.stream().map((w, i) -> w + i).toList()); // <-
}
