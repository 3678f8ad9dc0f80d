void main() {
    Comparator byLength = (a, b) -> a.length() - b.length(); // <-
}
