import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ProtectedClone {
    public static void main(String[] args) {
        Object original = "a";
        Object copy = original.clone(); // <-
    }
}
