import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LengthOfArrayCalled {
    public static void main(String[] args) {
        int size = args.length(); // <-
    }
}
