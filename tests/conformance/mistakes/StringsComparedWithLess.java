void main() {
    List<String> words = List.of("pear", "fig", "apple");
    IO.println(words.stream().filter(w -> w < "g").count()); // <-
}
