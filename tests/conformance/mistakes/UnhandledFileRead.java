void main() {
    IO.println(Files.lines(Path.of("notes.txt")).count()); // <-
}
