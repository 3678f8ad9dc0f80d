import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class InstanceFieldInMain {
    List<String> names = List.of("a");

    public static void main(String[] args) {
        names.stream().count(); // <-
    }
}
