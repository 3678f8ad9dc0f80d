import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IntAsCondition {
    public static void main(String[] args) {
        Stream.of(1).filter(n -> n % 2).count(); // <-
    }
}
