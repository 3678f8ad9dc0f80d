sealed interface Shape permits Circle, Square {} // <-
record Circle() implements Shape {}
record Square() {}

void main() {
    IO.println(new Square());
}
