import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LongRangeBound {
    public static void main(String[] args) {
        IntStream.range(0, Stream.of(1).count()).sum(); // <-
    }
}
