import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class NewOfInterface {
    public static void main(String[] args) {
        List<String> names = new List<>(); // <-
    }
}
