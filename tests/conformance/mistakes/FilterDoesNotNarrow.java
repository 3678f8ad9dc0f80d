class Animal {}

class Dog extends Animal {
    void bark() {}
}

void main() {
    List<Animal> animals = List.of(new Dog());
    List<Dog> dogs = animals.stream().filter(a -> a instanceof Dog).collect(Collectors.toList()); // <-
}
