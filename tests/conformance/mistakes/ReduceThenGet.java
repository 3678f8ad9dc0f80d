import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ReduceThenGet {
    public static void main(String[] args) {
        int total = Stream.of(1).reduce(0, Integer::sum).get(); // <-
    }
}
