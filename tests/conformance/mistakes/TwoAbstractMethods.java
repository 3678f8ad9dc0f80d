@FunctionalInterface // <-
interface Rule {
    boolean holds(int n);
    String name();
}

void main() {
    IO.println("done");
}
