import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ThrowOfNonException {
    public static void main(String[] args) {
        Stream.of(1).forEach(n -> { throw "bad"; }); // <-
    }
}
