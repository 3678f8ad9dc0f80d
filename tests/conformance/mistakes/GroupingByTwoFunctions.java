import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GroupingByTwoFunctions {
    public static void main(String[] args) {
        Stream.of("a").collect(Collectors.groupingBy(String::length, String::toUpperCase)); // <-
    }
}
