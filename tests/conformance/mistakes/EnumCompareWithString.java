import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class EnumCompareWithString {
    enum Kind { A }

    public static void main(String[] args) {
        Stream.of(Kind.A).filter(k -> k == "A").count(); // <-
    }
}
