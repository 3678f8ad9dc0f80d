import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SupplierOfPrimitiveArray {
    public static void main(String[] args) {
        IntSupplier next = () -> 1L; // <-
    }
}
