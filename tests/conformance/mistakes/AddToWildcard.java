void main() {
    List<? extends Number> numbers = new ArrayList<Integer>();
    numbers.add(1); // <-
}
