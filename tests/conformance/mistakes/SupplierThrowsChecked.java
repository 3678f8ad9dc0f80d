class Source implements Supplier<String> {
    public String get() throws IOException { return "a"; } // <-
}

void main() {
    IO.println(Stream.generate(new Source()).findFirst());
}
