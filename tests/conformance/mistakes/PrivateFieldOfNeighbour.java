import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class PrivateFieldOfNeighbour {
    public static void main(String[] args) {
        Stream.of(new Account()).map(a -> a.balance).count(); // <-
    }
}

class Account { private int balance; }
