void main() {
    List<int> numbers = new ArrayList<>(); // <-
}
