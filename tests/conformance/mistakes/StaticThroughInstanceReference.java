import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StaticThroughInstanceReference {
    static boolean isLong(String word) { return word.length() > 3; }

    public static void main(String[] args) {
        Stream.of("a").filter(this::isLong).count(); // <-
    }
}
