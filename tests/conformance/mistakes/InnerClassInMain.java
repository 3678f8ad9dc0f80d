import java.util.stream.Stream;

public class InnerClassInMain {
    class Dish {}

    public static void main(String[] args) {
        System.out.println(Stream.of(new Dish()).count()); // <-
    }
}
