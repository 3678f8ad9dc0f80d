import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class FunctionalInterfaceWithoutMethod {
    public static void main(String[] args) {
    }
}

@FunctionalInterface interface Task { } // <-
