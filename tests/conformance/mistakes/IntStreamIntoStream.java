import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IntStreamIntoStream {
    public static void main(String[] args) {
        Stream<Integer> numbers = IntStream.range(0, 3); // <-
    }
}
