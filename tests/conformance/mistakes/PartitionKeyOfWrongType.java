import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PartitionKeyOfWrongType {
    public static void main(String[] args) {
        Map<String, List<Integer>> halves = Stream.of(1).collect(Collectors.partitioningBy(n -> n > 0)); // <-
    }
}
