import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class NullIntoInt {
    public static void main(String[] args) {
        int first = IntStream.of(1).findFirst().orElse(null); // <-
    }
}
