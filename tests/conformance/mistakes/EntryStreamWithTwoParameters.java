import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class EntryStreamWithTwoParameters {
    public static void main(String[] args) {
        Map.of(1, 2).entrySet().stream().forEach((k, v) -> System.out.println(k)); // <-
    }
}
