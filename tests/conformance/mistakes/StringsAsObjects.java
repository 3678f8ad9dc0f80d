void main() {
    List<Object> all = new ArrayList<String>(); // <-
}
