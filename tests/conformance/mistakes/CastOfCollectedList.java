import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CastOfCollectedList {
    public static void main(String[] args) {
        String[] words = (String[]) Stream.of("a").toList(); // <-
    }
}
