import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IdentityWithWrongResult {
    public static void main(String[] args) {
        Map<String, Integer> sizes = Stream.of("a").collect(Collectors.toMap(String::length, Function.identity())); // <-
    }
}
