import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ConditionalOfMixedTypes {
    public static void main(String[] args) {
        List<String> kinds = Stream.of(1).map(n -> n > 0 ? "plus" : 0).collect(Collectors.toList()); // <-
    }
}
