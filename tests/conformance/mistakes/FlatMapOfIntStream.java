import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class FlatMapOfIntStream {
    public static void main(String[] args) {
        Stream.of("ab").flatMap(s -> s.chars()).count(); // <-
    }
}
