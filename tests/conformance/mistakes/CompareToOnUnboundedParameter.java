import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CompareToOnUnboundedParameter {
    static <T> T most(List<T> all) { return all.stream().max((a, b) -> a.compareTo(b)).get(); } // <-

    public static void main(String[] args) {
    }
}
