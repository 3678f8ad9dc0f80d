import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RegexEscape {
    public static void main(String[] args) {
        Stream.of("a b").map(s -> s.split("\d")).count(); // <-
    }
}
