void main() {
    Integer wanted = 2;
    Long count = Stream.of(1, 2).collect(Collectors.counting());
    IO.println(count == wanted); // <-
}
