import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class EntryNotImported {
    public static void main(String[] args) {
        Map.of(1, 2).entrySet().stream().map(Entry::getKey).count(); // <-
    }
}
