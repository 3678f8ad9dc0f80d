import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ContinueInForEach {
    public static void main(String[] args) {
        Stream.of(1).forEach(n -> { if (n > 0) continue; }); // <-
    }
}
