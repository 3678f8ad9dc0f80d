import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ComparatorGivesDouble {
    public static void main(String[] args) {
        Stream.of(1.5, 2.5).sorted((a, b) -> a - b).count(); // <-
    }
}
