interface Priced {
    int price() { return 1; } // <-
}

void main() {
    IO.println("done");
}
