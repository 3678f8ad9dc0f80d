import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GroupsIntoHashMap {
    public static void main(String[] args) {
        HashMap<Integer, List<String>> groups = Stream.of("a").collect(Collectors.groupingBy(String::length)); // <-
    }
}
