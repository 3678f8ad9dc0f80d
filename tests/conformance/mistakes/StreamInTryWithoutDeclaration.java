import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StreamInTryWithoutDeclaration {
    public static void main(String[] args) {
        try (Stream.of(1)) { } // <-
    }
}
