import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class MethodDeclaredTwiceAfterErasure {
    static void show(List<String> words) {}
    static void show(List<Integer> numbers) {} // <-

    public static void main(String[] args) {
    }
}
