import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ValueInForEach {
    public static void main(String[] args) {
        Stream.of(1).forEach(n -> n * 2); // <-
    }
}
