import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class UndeclaredTypeArgument {
    public static void main(String[] args) {
        List<Student> all = new ArrayList<>(); // <-
    }
}
