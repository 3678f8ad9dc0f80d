import java.util.*;
import java.util.regex.*;
import java.util.stream.*;

/** Prints what random patterns find in random texts, a pattern to a line. It runs on the JDK and on leat alike. */
public class Patterns {
    static final String[] SINGLES = {
        "a", "a", "a", "b", "b", "c", "é", "A", " ", ".", "[ab]", "[^a]", "[a-c&&[^b]]", "\\w", "\\W", "\\s", "\\d", "\\n", "ab", "\\p{L}"
    };
    static final String[] ANCHORS = {"^", "$", "\\b", "\\B", "\\A", "\\z", "\\Z", "\\G"};
    static final String[] COUNTS = {"*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"};
    static final String[] MODES = {"", "", "", "", "?", "+"};
    static final String[] OPENINGS = {"(?:", "(?:", "(?>", "(?=", "(?!", "(?i:"};
    static final String[] FLAGS = {"", "", "", "", "(?m)", "(?s)", "(?i)", "(?md)"};
    static final String[] LETTERS = {"a", "a", "a", "a", "b", "b", "c", "A", "é", " ", "1", "\n", "\r\n"};

    static Random random;

    public static void main(String[] args) {
        random = new Random(Integer.parseInt(args[0]));
        for (int left = Integer.parseInt(args[1]); left > 0; left--) {
            String pattern = any(FLAGS) + choice(2, true);
            System.out.println(pattern + "\t" + outcomes(pattern));
        }
    }

    static String any(String[] all) {
        return all[random.nextInt(all.length)];
    }

    static String choice(int depth, boolean mayCapture) {
        String parts = "";
        for (int left = 1 + random.nextInt(3); left > 0; left--) parts += part(depth, mayCapture);
        return random.nextInt(5) == 0 ? parts + "|" + choice(depth, mayCapture) : parts;
    }

    /** No group stands where the JDK may keep what a failed branch captured, and no repeated one can be empty. */
    static String part(int depth, boolean mayCapture) {
        int kind = random.nextInt(40);
        if (kind < 3) return any(ANCHORS);
        if (kind < 4) return (random.nextBoolean() ? "(?<=" : "(?<!") + any(SINGLES) + (random.nextBoolean() ? "?)" : ")");
        String mode = any(MODES), count = random.nextInt(5) < 2 ? any(COUNTS) + mode : "";
        if (kind < 5) return "\\1" + count;
        if (kind > 16 || depth == 0) return any(SINGLES) + count;
        if (!mayCapture || mode.equals("+") || random.nextBoolean()) return any(OPENINGS) + choice(depth - 1, false) + ")" + count;
        if (count.isEmpty()) return "(" + choice(depth - 1, true) + ")";
        return "((?:" + choice(depth - 1, false) + ")" + any(SINGLES) + ")" + count;
    }

    static String outcomes(String source) {
        Pattern pattern = Pattern.compile(source);
        List<String> all = new ArrayList<>();
        for (int length : new int[] {0, 2, 5, 9, 14}) {
            String text = IntStream.range(0, length).mapToObj(n -> any(LETTERS)).collect(Collectors.joining());
            Matcher whole = pattern.matcher(text);
            String found = pattern.matcher(text).results().map(Patterns::spans).collect(Collectors.joining(" "));
            all.add(text.replace("\n", "\\n").replace("\r", "\\r") + ": " + (whole.matches() ? spans(whole) : "no") + "; " + found);
        }
        return String.join("\t", all);
    }

    static String spans(MatchResult match) {
        return IntStream.rangeClosed(0, match.groupCount())
            .mapToObj(group -> match.start(group) < 0 ? "none" : match.start(group) + "-" + match.end(group))
            .collect(Collectors.joining(","));
    }
}
