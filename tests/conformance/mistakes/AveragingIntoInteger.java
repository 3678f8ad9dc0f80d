import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class AveragingIntoInteger {
    public static void main(String[] args) {
        Map<Integer, Integer> means = Stream.of("a").collect(Collectors.groupingBy(String::length, Collectors.averagingInt(String::length))); // <-
    }
}
