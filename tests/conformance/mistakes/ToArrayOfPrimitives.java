import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ToArrayOfPrimitives {
    public static void main(String[] args) {
        int[] numbers = Stream.of(1).toArray(int[]::new); // <-
    }
}
