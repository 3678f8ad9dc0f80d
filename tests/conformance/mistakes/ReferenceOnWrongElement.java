record Person(String name, int age) {}

void main() {
    List<Person> people = List.of(new Person("Ada", 36));
    IO.println(people.stream().map(Person::name).filter(n -> !n.isEmpty()).map(Person::age).toList()); // <-
}
