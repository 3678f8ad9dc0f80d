void main() {
    int total;
    for (int n : List.of(1, 2)) total += n; // <-
}
