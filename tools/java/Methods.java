import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.*;
import java.util.stream.*;

/** Prints the public method names of each class named on the command line: one line of statics, one of the rest. */
public class Methods {
    static final Set<String> MONITOR_METHODS = Set.of("wait", "notify", "notifyAll");

    public static void main(String[] names) throws ClassNotFoundException {
        for (String name : names) {
            Class<?> type = Class.forName(name);
            String label = type.getCanonicalName().substring(type.getPackageName().length() + 1);
            print(label + " static:", type, true);
            print(label + " instance:", type, false);
        }
    }

    static void print(String heading, Class<?> type, boolean statics) {
        Stream<String> names = Arrays.stream(type.getMethods())
            .filter(method -> Modifier.isStatic(method.getModifiers()) == statics)
            .map(Method::getName)
            .filter(name -> !MONITOR_METHODS.contains(name))
            .sorted()
            .distinct();
        System.out.println(Stream.concat(Stream.of(heading), names).collect(Collectors.joining(" ")));
    }
}
