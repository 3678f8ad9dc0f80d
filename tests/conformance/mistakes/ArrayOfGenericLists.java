import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ArrayOfGenericLists {
    public static void main(String[] args) {
        List<String>[] groups = new List<String>[2]; // <-
    }
}
