import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PredicateInParentheses {
    public static void main(String[] args) {
        Predicate<String> empty = String::isEmpty;
        Stream.of("a").filter(!empty).count(); // <-
    }
}
