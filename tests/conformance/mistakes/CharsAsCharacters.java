import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CharsAsCharacters {
    public static void main(String[] args) {
        List<Character> letters = "ab".chars().boxed().collect(Collectors.toList()); // <-
    }
}
