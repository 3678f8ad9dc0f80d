import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ObjectAfterWildcard {
    public static void main(String[] args) {
        List<?> things = List.of("a");
        things.stream().map(t -> t.length()).count(); // <-
    }
}
