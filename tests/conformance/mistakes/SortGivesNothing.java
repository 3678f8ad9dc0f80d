import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SortGivesNothing {
    public static void main(String[] args) {
        List<Integer> sorted = Collections.sort(new ArrayList<Integer>()); // <-
    }
}
