import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class InstanceOfGenericList {
    public static void main(String[] args) {
        Object thing = List.of();
        boolean is = thing instanceof List<String>; // <-
    }
}
