class Dish {
    final int price() { return 1; }
}

class Soup extends Dish {
    int price() { return 2; } // <-
}

void main() {
    IO.println(new Soup().price());
}
