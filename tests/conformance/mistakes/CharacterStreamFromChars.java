import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CharacterStreamFromChars {
    public static void main(String[] args) {
        Stream<Character> letters = "ab".chars(); // <-
    }
}
