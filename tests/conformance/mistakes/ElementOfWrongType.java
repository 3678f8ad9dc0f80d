void main() {
    List<String> names = new ArrayList<>();
    names.add(42); // <-
}
