import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class FunctionAsPredicate {
    public static void main(String[] args) {
        Function<String, Boolean> empty = String::isEmpty;
        Stream.of("a").filter(empty).count(); // <-
    }
}
