import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class OptionalIntAsOptional {
    public static void main(String[] args) {
        Optional<Integer> most = IntStream.of(1).max(); // <-
    }
}
