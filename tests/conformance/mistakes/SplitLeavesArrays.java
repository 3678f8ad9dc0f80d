import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SplitLeavesArrays {
    public static void main(String[] args) {
        List<String> words = Stream.of("a b").map(s -> s.split(" ")).collect(Collectors.toList()); // <-
    }
}
