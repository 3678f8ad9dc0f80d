class Dish {
    final String name;
    final int price;

    Dish(String name, int price) { this.name = name; } // <-
}

void main() {
    IO.println(new Dish("soup", 3).price);
}
