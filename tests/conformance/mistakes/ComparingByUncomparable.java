import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ComparingByUncomparable {
    record Point(List<Integer> parts) {}

    public static void main(String[] args) {
        Stream.of(new Point(List.of())).sorted(Comparator.comparing(Point::parts)).count(); // <-
    }
}
