import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PowIntoIntStream {
    public static void main(String[] args) {
        IntStream.of(1).map(n -> Math.pow(n, 2)).sum(); // <-
    }
}
