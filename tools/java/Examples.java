import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.stream.Stream;
import jdk.jshell.*;

/**
 * Runs each line of the first file as JShell would, and answers on one line with what it prints, or else its value.
 * It must start in an empty folder, where each example finds a fresh copy of the second argument as `data`.
 */
public class Examples {
    /** A shell gets slower with each snippet that it has seen, and a new one takes long to start. */
    static final int EXAMPLES_IN_A_SHELL = 40;
    static final String SHOW = """
        String shown$(Object value) {
            String inList = Arrays.deepToString(new Object[] {value});
            return inList.substring(1, inList.length() - 1);
        }""";

    public static void main(String[] arguments) throws IOException {
        if (!entries(Path.of(".")).isEmpty()) throw new IOException("the working folder is not empty");
        PrintStream answers = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
        List<String> examples = Files.readAllLines(Path.of(arguments[0]));
        for (int start = 0; start < examples.size(); start += EXAMPLES_IN_A_SHELL) {
            try (JShell shell = JShell.builder().executionEngine(new Record.InProcess(), Map.of()).build()) {
                evaluate(shell, "import module java.base; import java.util.logging.*;" + SHOW, new ArrayList<>());
                for (String example : examples.subList(start, Math.min(start + EXAMPLES_IN_A_SHELL, examples.size()))) {
                    resetFolder(Path.of(arguments[1]));
                    answers.println(answer(shell, example).strip().replaceAll("\\R", "\\\\n"));
                }
            }
        }
        Runtime.getRuntime().halt(0);
    }

    static String answer(JShell shell, String example) {
        var printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        System.setIn(InputStream.nullInputStream());
        Thread.interrupted(); // An earlier example may have set the flag.
        List<Snippet> snippets = new ArrayList<>();
        try {
            evaluate(shell, example, snippets);
            String result = switch (snippets.getLast()) {
                case VarSnippet variable -> variable.name();
                case ExpressionSnippet expression -> expression.name();
                default -> "null";
            };
            if (printed.size() == 0) evaluate(shell, "System.out.print(shown$(" + result + "));", snippets);
            return printed.toString(StandardCharsets.UTF_8);
        } catch (IllegalArgumentException failure) {
            return failure.getMessage();
        } finally {
            snippets.reversed().stream().filter(snippet -> shell.status(snippet).isActive()).forEach(shell::drop);
        }
    }

    static void evaluate(JShell shell, String source, List<Snippet> snippets) {
        while (!source.isBlank()) {
            var next = shell.sourceCodeAnalysis().analyzeCompletion(source);
            if (next.source() == null) throw new IllegalArgumentException("incomplete: " + source);
            SnippetEvent event = shell.eval(next.source()).getFirst();
            snippets.add(event.snippet());
            if (event.status() == Snippet.Status.REJECTED) {
                var reasons = shell.diagnostics(event.snippet()).map(reason -> reason.getMessage(Locale.ROOT));
                throw new IllegalArgumentException("rejected: " + reasons.toList());
            }
            if (event.exception() instanceof EvalException thrown) {
                throw new IllegalArgumentException("threw " + thrown.getExceptionClassName() + ": " + thrown.getMessage());
            }
            if (event.exception() != null) throw new IllegalArgumentException("unresolved: " + next.source());
            source = next.remaining();
        }
    }

    static void resetFolder(Path data) throws IOException {
        for (Path entry : entries(Path.of(".")).reversed()) {
            Files.delete(entry);
        }
        Path copy = Files.createDirectory(Path.of("data"));
        for (Path entry : entries(data)) {
            Files.copy(entry, copy.resolve(data.relativize(entry)));
        }
    }

    /** Everything under a folder, parents first. */
    static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.skip(1).toList();
        }
    }
}
