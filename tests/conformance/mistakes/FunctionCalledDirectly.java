void main() {
    Function<Integer, Integer> twice = x -> x * 2;
    IO.println(twice(4)); // <-
}
