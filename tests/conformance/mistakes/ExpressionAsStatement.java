import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ExpressionAsStatement {
    public static void main(String[] args) {
        int count = 1;
        count + 1; // <-
    }
}
