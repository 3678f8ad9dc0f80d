void main() {
    List<String> words = List.of("pear", "fig", "apple");
    String w = "x";
    words.forEach(w -> IO.println(w)); // <-
}
