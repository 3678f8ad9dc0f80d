interface Hot {
    default String taste() { return "hot"; }
}

interface Sweet {
    default String taste() { return "sweet"; }
}

class Sauce implements Hot, Sweet {} // <-

void main() {
    IO.println(new Sauce().taste());
}
