import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PrintlnInMap {
    public static void main(String[] args) {
        Stream.of(1).map(n -> System.out.println(n)).count(); // <-
    }
}
