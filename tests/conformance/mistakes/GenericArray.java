<T> T[] array(Stream<T> elements) {
    return elements.toArray(size -> new T[size]); // <-
}

void main() {
    IO.println("done");
}
