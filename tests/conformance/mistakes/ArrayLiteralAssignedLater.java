import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ArrayLiteralAssignedLater {
    public static void main(String[] args) {
        int[] numbers;
        numbers = {1, 2}; // <-
    }
}
