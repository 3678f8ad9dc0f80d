import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CastStringToInt {
    public static void main(String[] args) {
        Stream.of("1").map(s -> (int) s).count(); // <-
    }
}
