import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CharPlusIntIntoChar {
    public static void main(String[] args) {
        char first = 'a';
        char next = first + 1; // <-
    }
}
