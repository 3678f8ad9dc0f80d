import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ConcatOfThree {
    public static void main(String[] args) {
        Stream.concat(Stream.of(1), Stream.of(2), Stream.of(3)); // <-
    }
}
