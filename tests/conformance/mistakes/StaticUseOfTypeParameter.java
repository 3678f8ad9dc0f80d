import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StaticUseOfTypeParameter {
    public static void main(String[] args) {
    }
}

class Box<T> { static T empty; } // <-
