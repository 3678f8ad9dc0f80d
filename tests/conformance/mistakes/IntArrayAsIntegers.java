import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IntArrayAsIntegers {
    public static void main(String[] args) {
        int[] numbers = {1, 2};
        List<Integer> all = Arrays.asList(numbers); // <-
    }
}
