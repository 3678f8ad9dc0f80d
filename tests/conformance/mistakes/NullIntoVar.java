import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class NullIntoVar {
    public static void main(String[] args) {
        var nothing = null; // <-
    }
}
