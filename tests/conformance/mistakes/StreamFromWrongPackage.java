import java.util.Stream; // <-

public class StreamFromWrongPackage {
    public static void main(String[] args) {
        System.out.println(Stream.of(1).count());
    }
}
