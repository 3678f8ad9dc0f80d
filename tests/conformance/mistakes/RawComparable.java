class Dish implements Comparable { // <-
    public int compareTo(Dish other) { return 0; }
}

void main() {
    IO.println(Stream.of(new Dish()).sorted().count());
}
