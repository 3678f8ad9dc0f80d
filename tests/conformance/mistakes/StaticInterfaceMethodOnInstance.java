import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StaticInterfaceMethodOnInstance {
    public static void main(String[] args) {
        Stream.of(1).concat(Stream.of(2), Stream.of(3)); // <-
    }
}
