import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IntsAsDoubles {
    public static void main(String[] args) {
        List<Double> prices = Arrays.asList(1, 2.5); // <-
    }
}
