import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ArrayFromIntStream {
    public static void main(String[] args) {
        Integer[] numbers = IntStream.of(1).toArray(); // <-
    }
}
