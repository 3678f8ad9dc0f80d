import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ReturnWithoutBraces {
    public static void main(String[] args) {
        Stream.of(1).map(n -> return n).count(); // <-
    }
}
