import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class MappedToSupertype {
    static class Pet {} static class Dog extends Pet {}

    public static void main(String[] args) {
        List<Pet> pets = List.of(new Dog());
        List<Dog> dogs = pets.stream().filter(p -> p instanceof Dog).toList(); // <-
    }
}
