import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RawStreamElement {
    public static void main(String[] args) {
        List names = List.of("a");
        names.stream().map(s -> s.length()).forEach(System.out::println); // <-
    }
}
