import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SwitchOnLong {
    public static void main(String[] args) {
        switch (Stream.of(1).count()) { case 1 -> System.out.println(); default -> {} } // <-
    }
}
