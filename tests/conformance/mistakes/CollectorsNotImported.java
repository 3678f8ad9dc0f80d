import java.util.List;

public class CollectorsNotImported {
    public static void main(String[] args) {
        System.out.println(List.of(1).stream().collect(Collectors.toSet())); // <-
    }
}
