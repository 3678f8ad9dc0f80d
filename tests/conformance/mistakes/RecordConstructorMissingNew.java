import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RecordConstructorMissingNew {
    record Dot(int n) {}

    public static void main(String[] args) {
        Stream.of(Dot(1)).count(); // <-
    }
}
