import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ThenComparingLosesType {
    public static void main(String[] args) {
        Stream.of("a").sorted(Comparator.comparing(s -> s.length()).thenComparing(s -> s)).count(); // <-
    }
}
