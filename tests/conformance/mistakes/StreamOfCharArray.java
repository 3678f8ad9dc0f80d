import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StreamOfCharArray {
    public static void main(String[] args) {
        Arrays.stream("ab".toCharArray()).count(); // <-
    }
}
