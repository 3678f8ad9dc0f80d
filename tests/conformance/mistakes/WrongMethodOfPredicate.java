void main() {
    Predicate<String> empty = String::isEmpty;
    IO.println(empty.apply("")); // <-
}
