void main() {
    int[] values = {1, 2};
    IO.println(values.stream().sum()); // <-
}
