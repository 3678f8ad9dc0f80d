import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RawCollect {
    public static void main(String[] args) {
        Stream words = Stream.of("a");
        List<String> all = words.collect(Collectors.toList()); // <-
    }
}
