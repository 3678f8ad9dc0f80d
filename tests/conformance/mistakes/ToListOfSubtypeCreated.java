import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ToListOfSubtypeCreated {
    interface Shape {} record Dot(int n) implements Shape {}

    public static void main(String[] args) {
        List<Shape> shapes = Stream.of(1).map(Dot::new).toList(); // <-
    }
}
