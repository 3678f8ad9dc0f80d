import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class FactoryWithoutMerge {
    public static void main(String[] args) {
        Stream.of("a").collect(Collectors.toMap(s -> s, String::length, TreeMap::new)); // <-
    }
}
