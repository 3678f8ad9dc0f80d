import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ReduceWithoutOrElse {
    public static void main(String[] args) {
        int total = Stream.of(1).reduce(Integer::sum); // <-
    }
}
