void main() {
    IO.println(Stream.of("a").sorted(Comparator.naturalOrder().reversed()).toList()); // <-
}
