import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class UnreachableAfterLoop {
    public static void main(String[] args) {
        while (true) { }
        System.out.println(); // <-
    }
}
