record Person(String name, int age) {}

void main() {
    List<Person> people = List.of(new Person("Ada", 36));
    Collections.sort(new ArrayList<>(people)); // <-
}
