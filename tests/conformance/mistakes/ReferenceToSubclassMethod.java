class Animal {}

class Dog extends Animal {
    void bark() {}
}

void main() {
    List<Animal> animals = List.of(new Dog());
    animals.stream().filter(a -> a instanceof Dog).forEach(Dog::bark); // <-
}
