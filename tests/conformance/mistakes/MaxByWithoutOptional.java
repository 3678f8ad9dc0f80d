import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class MaxByWithoutOptional {
    public static void main(String[] args) {
        Map<Integer, String> last = Stream.of("a").collect(Collectors.groupingBy(String::length, Collectors.maxBy(Comparator.naturalOrder()))); // <-
    }
}
