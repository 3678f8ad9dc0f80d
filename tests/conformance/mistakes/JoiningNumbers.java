void main() {
    List<Integer> numbers = List.of(3, 1, 2);
    IO.println(numbers.stream().collect(Collectors.joining(", "))); // <-
}
