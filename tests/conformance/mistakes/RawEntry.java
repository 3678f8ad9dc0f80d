import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RawEntry {
    public static void main(String[] args) {
        for (Map.Entry entry : Map.of("a", 1).entrySet()) {
            int count = entry.getValue(); // <-
        }
    }
}
