void main() {
    List<Object> things = List.of("a", 1);
    IO.println(things.stream().filter(t -> t instanceof String).map(t -> t.length()).toList()); // <-
}
