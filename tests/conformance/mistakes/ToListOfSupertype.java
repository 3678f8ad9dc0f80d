class Animal {}

class Dog extends Animal {
    void bark() {}
}

void main() {
    List<Animal> animals = Stream.of(1, 2).map(n -> new Dog()).toList(); // <-
}
