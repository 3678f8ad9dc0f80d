void main() {
    IO.println(IntStream.range(0, 3).map(i -> "#" + i).count()); // <-
}
