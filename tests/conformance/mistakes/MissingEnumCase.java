enum Size { SMALL, MEDIUM, LARGE }

void main() {
    Size size = Size.SMALL;
    IO.println(switch (size) { case SMALL -> 1; case MEDIUM -> 2; }); // <-
}
