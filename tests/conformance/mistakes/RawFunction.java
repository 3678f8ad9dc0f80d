import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RawFunction {
    public static void main(String[] args) {
        Function size = s -> s.length(); // <-
    }
}
