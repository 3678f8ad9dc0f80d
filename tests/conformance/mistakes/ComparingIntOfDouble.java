import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ComparingIntOfDouble {
    public static void main(String[] args) {
        Stream.of(1.5).sorted(Comparator.comparingInt(d -> d)).count(); // <-
    }
}
