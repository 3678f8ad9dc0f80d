import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PrivateStaticField {
    public static void main(String[] args) {
        System.out.println(Counter.total); // <-
    }
}

class Counter { private static int total; }
