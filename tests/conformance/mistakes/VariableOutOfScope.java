import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class VariableOutOfScope {
    public static void main(String[] args) {
        Stream.of(1).forEach(n -> { int twice = n * 2; });
        System.out.println(twice); // <-
    }
}
