import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class OrElseGetWithValue {
    public static void main(String[] args) {
        String name = Optional.of("a").orElseGet("b"); // <-
    }
}
