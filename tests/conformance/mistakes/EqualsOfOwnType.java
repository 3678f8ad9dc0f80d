class Dish {
    @Override // <-
    public boolean equals(Dish other) { return true; }
}

void main() {
    IO.println(Stream.of(new Dish(), new Dish()).distinct().count());
}
