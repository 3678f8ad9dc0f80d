import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CatchOfWhatIsNotThrown {
    public static void main(String[] args) {
        try { Stream.of(1).count(); }
        catch (java.io.IOException e) { } // <-
    }
}
