import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class TypeParameterNotDeclared {
    static List<T> copy(List<T> all) { return all; } // <-

    public static void main(String[] args) {
    }
}
