import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ArrayLiteralIntoVar {
    public static void main(String[] args) {
        var numbers = {1, 2}; // <-
    }
}
