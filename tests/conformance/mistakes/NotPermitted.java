sealed interface Shape permits Circle {}
record Circle() implements Shape {}
record Square() implements Shape {} // <-

void main() {
    IO.println(new Square());
}
