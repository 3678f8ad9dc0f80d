import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PlusOnTypeParameter {
    static <T extends Number> T sum(List<T> all) { return all.stream().reduce((a, b) -> a + b).get(); } // <-

    public static void main(String[] args) {
    }
}
