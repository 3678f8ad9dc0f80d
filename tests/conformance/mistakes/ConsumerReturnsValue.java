import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ConsumerReturnsValue {
    public static void main(String[] args) {
        Consumer<String> show = s -> { return s; }; // <-
    }
}
