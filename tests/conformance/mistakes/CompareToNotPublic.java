class Dish implements Comparable<Dish> {
    int compareTo(Dish other) { return 0; } // <-
}

void main() {
    IO.println(Stream.of(new Dish()).sorted().count());
}
