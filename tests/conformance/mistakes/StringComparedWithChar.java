import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StringComparedWithChar {
    public static void main(String[] args) {
        Stream.of("a").filter(s -> s == 'a').count(); // <-
    }
}
