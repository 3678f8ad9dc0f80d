import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IntIdentityForDoubles {
    public static void main(String[] args) {
        double total = Stream.of(1.5).reduce(0, Double::sum); // <-
    }
}
