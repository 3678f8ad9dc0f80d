import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CollectorNotCalled {
    public static void main(String[] args) {
        Stream.of("a").collect(Collectors.toList); // <-
    }
}
