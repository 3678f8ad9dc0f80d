import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ToCollectionOfInterface {
    public static void main(String[] args) {
        Stream.of(1).collect(Collectors.toCollection(List::new)); // <-
    }
}
