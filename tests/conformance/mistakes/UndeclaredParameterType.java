import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class UndeclaredParameterType {
    static void show(Invoice invoice) {} // <-

    public static void main(String[] args) {
    }
}
