import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PrivateConstructorReference {
    public static void main(String[] args) {
        Stream.generate(Single::new).limit(1); // <-
    }
}

class Single { private Single() {} }
