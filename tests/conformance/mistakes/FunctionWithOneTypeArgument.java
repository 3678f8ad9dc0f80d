void main() {
    Function<String> same = text -> text; // <-
}
