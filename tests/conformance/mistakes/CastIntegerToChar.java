import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CastIntegerToChar {
    public static void main(String[] args) {
        Stream.of(97).map(n -> (char) n).count(); // <-
    }
}
