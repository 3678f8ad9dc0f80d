import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PrivateMethodReference {
    public static void main(String[] args) {
        Stream.of(new Secret()).map(Secret::value).count(); // <-
    }
}

class Secret { private int value() { return 1; } }
