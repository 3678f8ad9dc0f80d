void main() {
    var twice = x -> x * 2; // <-
}
