import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class UndeclaredType {
    public static void main(String[] args) {
        Employee boss = null; // <-
    }
}
