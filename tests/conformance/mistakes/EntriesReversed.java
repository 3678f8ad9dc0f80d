void main() {
    Map<String, Integer> counts = Map.of("a", 1);
    counts.entrySet().stream().sorted(Map.Entry.comparingByValue().reversed()).forEach(IO::println); // <-
}
