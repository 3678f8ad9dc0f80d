import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LambdaIntoObject {
    public static void main(String[] args) {
        Object task = () -> System.out.println(); // <-
    }
}
