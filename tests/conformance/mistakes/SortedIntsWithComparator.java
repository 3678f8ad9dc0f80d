import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SortedIntsWithComparator {
    public static void main(String[] args) {
        IntStream.of(1, 2).sorted(Comparator.reverseOrder()).sum(); // <-
    }
}
