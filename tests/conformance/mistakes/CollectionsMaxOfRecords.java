import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CollectionsMaxOfRecords {
    record Point(int x) {}

    public static void main(String[] args) {
        Point most = Collections.max(List.of(new Point(1))); // <-
    }
}
