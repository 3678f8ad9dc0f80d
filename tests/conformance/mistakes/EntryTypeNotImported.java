import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class EntryTypeNotImported {
    public static void main(String[] args) {
        for (Entry<Integer, Integer> entry : Map.of(1, 2).entrySet()) System.out.println(entry); // <-
    }
}
