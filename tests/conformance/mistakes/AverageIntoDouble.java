void main() {
    List<Integer> numbers = List.of(3, 1, 2);
    double mean = numbers.stream().mapToInt(n -> n).average(); // <-
}
