record Person(String name, int age) {}

void main() {
    List<Person> people = List.of(new Person("Ada", 36));
    people.forEach(p -> p.age = 1); // <-
}
