import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CollectWithTwoArguments {
    public static void main(String[] args) {
        Stream.of(1).collect(ArrayList::new, ArrayList::add); // <-
    }
}
