import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ComparableWithoutMethod {
    public static void main(String[] args) {
    }
}

class Box implements Comparable<Box> { } // <-
