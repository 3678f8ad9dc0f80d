import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SplitWithoutStream {
    public static void main(String[] args) {
        Stream.of("a b").flatMap(s -> s.split(" ")).count(); // <-
    }
}
