import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class DoubleIntoFloatBox {
    public static void main(String[] args) {
        Stream.of(1).mapToDouble(n -> n).boxed().forEach((Float f) -> {}); // <-
    }
}
