import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GroupsWithoutList {
    public static void main(String[] args) {
        Map<Integer, String> groups = Stream.of("a").collect(Collectors.groupingBy(String::length)); // <-
    }
}
