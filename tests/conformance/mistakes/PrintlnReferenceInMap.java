import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PrintlnReferenceInMap {
    public static void main(String[] args) {
        Stream.of(1).map(System.out::println).count(); // <-
    }
}
