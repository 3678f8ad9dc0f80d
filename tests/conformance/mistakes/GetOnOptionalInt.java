import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GetOnOptionalInt {
    public static void main(String[] args) {
        int most = IntStream.of(1).max().get(); // <-
    }
}
