void main() {
    Object value = 1;
    IO.println(switch (value) {
        case Number number -> "number";
        case Integer whole -> "integer"; // <-
        default -> "other";
    });
}
