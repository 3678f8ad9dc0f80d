void main() {
    List<String> words = List.of("pear", "fig", "apple");
    Map<String, List<String>> bySize = words.stream().collect(Collectors.groupingBy(w -> w.length())); // <-
}
