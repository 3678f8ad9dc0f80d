void main() {
    List<String> words = List.of("pear", "fig", "apple");
    Map<Integer, Integer> sizes = words.stream().collect(Collectors.groupingBy(String::length, Collectors.counting())); // <-
}
