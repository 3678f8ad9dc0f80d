import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class IndexedList {
    public static void main(String[] args) {
        int first = List.of(1)[0]; // <-
    }
}
