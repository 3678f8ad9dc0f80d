import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class TernaryOfPrints {
    public static void main(String[] args) {
        Stream.of(1).forEach(n -> n > 0 ? System.out.println(1) : System.out.println(2)); // <-
    }
}
