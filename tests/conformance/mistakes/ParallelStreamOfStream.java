import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ParallelStreamOfStream {
    public static void main(String[] args) {
        Stream.of(1).parallelStream().count(); // <-
    }
}
