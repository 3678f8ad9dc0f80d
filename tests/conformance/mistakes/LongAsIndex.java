import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LongAsIndex {
    public static void main(String[] args) {
        List<String> words = List.of("a");
        words.get(words.stream().count() - 1); // <-
    }
}
