double total(List<Number> numbers) { return numbers.stream().mapToDouble(Number::doubleValue).sum(); }

void main() {
    List<Integer> prices = List.of(1, 2);
    IO.println(total(prices)); // <-
}
