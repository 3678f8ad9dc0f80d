import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class RawListElement {
    public static void main(String[] args) {
        List names = List.of("a");
        String first = names.get(0); // <-
    }
}
