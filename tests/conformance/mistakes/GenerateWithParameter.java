import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GenerateWithParameter {
    public static void main(String[] args) {
        Stream.generate(n -> 1).limit(2); // <-
    }
}
