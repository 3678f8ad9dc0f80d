import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ToListOnIntStream {
    public static void main(String[] args) {
        List<Integer> all = IntStream.range(0, 3).toList(); // <-
    }
}
