import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RawForLoop {
    public static void main(String[] args) {
        List names = List.of("a");
        for (String name : names) System.out.println(name); // <-
    }
}
