import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class NewOfTypeParameter {
    static <T> T make() { return new T(); } // <-

    public static void main(String[] args) {
    }
}
