import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class FloatLiteralMissing {
    public static void main(String[] args) {
        List<Float> prices = Arrays.asList(1.5, 2.5); // <-
    }
}
