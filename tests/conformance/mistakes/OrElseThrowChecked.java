import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class OrElseThrowChecked {
    public static void main(String[] args) {
        String name = Optional.of("a").orElseThrow(() -> new Exception("none")); // <-
    }
}
