class Dish implements Comparable<Dish> {
    public boolean compareTo(Dish other) { return true; } // <-
}

void main() {
    IO.println(Stream.of(new Dish()).sorted().count());
}
