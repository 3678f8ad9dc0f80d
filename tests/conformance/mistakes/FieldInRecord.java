record Dish(String name) {
    int price; // <-
}

void main() {
    IO.println(new Dish("soup"));
}
