import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IntLiteralTooLarge {
    public static void main(String[] args) {
        long total = LongStream.range(0, 10000000000).count(); // <-
    }
}
