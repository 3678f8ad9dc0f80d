import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class InstanceOfTypeParameter {
    static <T> boolean is(Object o) { return o instanceof T; } // <-

    public static void main(String[] args) {
    }
}
