import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ConstructorReferenceMismatch {
    record Point(int x, int y) {}

    public static void main(String[] args) {
        Stream.of(1).map(Point::new).count(); // <-
    }
}
