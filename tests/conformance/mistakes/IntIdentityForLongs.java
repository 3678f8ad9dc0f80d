import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IntIdentityForLongs {
    public static void main(String[] args) {
        long total = Stream.of(1L).reduce(0, (a, b) -> a + b); // <-
    }
}
