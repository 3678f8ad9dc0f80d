void main() {
    Long count = 5; // <-
}
