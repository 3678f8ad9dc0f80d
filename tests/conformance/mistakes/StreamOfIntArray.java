import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StreamOfIntArray {
    public static void main(String[] args) {
        int[] numbers = {1, 2};
        Stream.of(numbers).filter(n -> n > 1).count(); // <-
    }
}
