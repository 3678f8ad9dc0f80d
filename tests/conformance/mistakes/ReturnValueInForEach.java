void main() {
    List<Integer> numbers = List.of(3, 1, 2);
    numbers.forEach(n -> { return n * 2; }); // <-
}
