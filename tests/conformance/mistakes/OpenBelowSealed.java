sealed interface Shape permits Circle {}
class Circle implements Shape {} // <-

void main() {
    IO.println("done");
}
