import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PrintedForEach {
    public static void main(String[] args) {
        System.out.println(Stream.of(1).forEach(n -> {})); // <-
    }
}
