import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class EqualsOnPrimitive {
    public static void main(String[] args) {
        IntStream.of(1).filter(n -> n.equals(1)).count(); // <-
    }
}
