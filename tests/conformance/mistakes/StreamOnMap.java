void main() {
    Map<String, Integer> ages = Map.of("Ada", 36);
    ages.stream().forEach(IO::println); // <-
}
