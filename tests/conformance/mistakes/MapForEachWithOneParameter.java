import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class MapForEachWithOneParameter {
    public static void main(String[] args) {
        Map.of(1, 2).forEach(entry -> System.out.println(entry)); // <-
    }
}
