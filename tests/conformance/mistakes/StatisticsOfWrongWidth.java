import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StatisticsOfWrongWidth {
    public static void main(String[] args) {
        IntSummaryStatistics all = Stream.of(1).mapToDouble(n -> n).summaryStatistics(); // <-
    }
}
