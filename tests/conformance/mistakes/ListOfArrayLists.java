import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class ListOfArrayLists {
    public static void main(String[] args) {
        List<List<Integer>> rows = new ArrayList<ArrayList<Integer>>(); // <-
    }
}
