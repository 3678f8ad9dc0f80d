import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class AbstractClassAsLambda {
    static abstract class Task { abstract void run(); }

    public static void main(String[] args) {
        Task task = () -> {}; // <-
    }
}
