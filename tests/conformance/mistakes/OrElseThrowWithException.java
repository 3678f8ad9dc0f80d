import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class OrElseThrowWithException {
    public static void main(String[] args) {
        String name = Optional.of("a").orElseThrow(new IllegalStateException()); // <-
    }
}
