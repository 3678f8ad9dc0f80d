import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RecursiveLambdaVariable {
    public static void main(String[] args) {
        Function<Integer, Integer> factorial = n -> n == 0 ? 1 : n * factorial.apply(n - 1); // <-
    }
}
