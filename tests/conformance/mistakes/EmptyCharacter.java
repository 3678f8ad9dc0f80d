import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class EmptyCharacter {
    public static void main(String[] args) {
        Stream.of("a").map(s -> s.replace('a', '')).count(); // <-
    }
}
