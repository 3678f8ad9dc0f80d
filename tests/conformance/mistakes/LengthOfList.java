import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LengthOfList {
    public static void main(String[] args) {
        int size = List.of(1).length; // <-
    }
}
