import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LongAsArraySize {
    public static void main(String[] args) {
        int[] all = new int[Stream.of(1).count()]; // <-
    }
}
