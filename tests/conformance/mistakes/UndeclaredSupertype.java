import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class UndeclaredSupertype {
    public static void main(String[] args) {
    }
}

class Cat implements Animal {} // <-
