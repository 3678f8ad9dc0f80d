import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SummingDoublesAsInts {
    public static void main(String[] args) {
        Stream.of(1.5).collect(Collectors.summingInt(d -> d)); // <-
    }
}
