import java.lang.reflect.*;
import java.util.*;
import java.util.stream.*;

/** Prints the header and the public members of each class named on the command line, and of its supertypes. */
public class Signatures {
    static final Set<String> MONITOR_METHODS = Set.of("wait", "notify", "notifyAll");
    static final SortedSet<String> facts = new TreeSet<>();
    static final Set<Class<?>> seen = new HashSet<>();

    public static void main(String[] names) throws ClassNotFoundException {
        for (String name : names) {
            record(Class.forName(name));
        }
        facts.forEach(System.out::println);
    }

    static void record(Class<?> type) {
        if (type == null || !seen.add(type)) {
            return;
        }
        String owner = written(type) + " ";
        facts.add(owner + "class " + type.getName());
        facts.add(owner + "header " + header(type));
        for (Field field : type.getDeclaredFields()) {
            if (isPublic(field) && Modifier.isStatic(field.getModifiers())) {
                facts.add(owner + "constant " + written(field.getGenericType()) + " " + field.getName());
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (isPublic(constructor) || Modifier.isProtected(constructor.getModifiers())) {
                facts.add(owner + "constructor " + signature(constructor, "new"));
            }
        }
        for (Method method : type.getDeclaredMethods()) {
            if (isPublic(method) && !MONITOR_METHODS.contains(method.getName())) {
                String text = signature(method, written(method.getGenericReturnType()) + " " + method.getName());
                facts.add(owner + (Modifier.isStatic(method.getModifiers()) ? "static " : "method ") + text);
                if (isFunctional(type) && isToImplement(method)) {
                    facts.add(owner + "function " + text);
                }
            }
        }
        record(type.getSuperclass());
        Arrays.stream(type.getInterfaces()).forEach(Signatures::record);
    }

    static boolean isPublic(Member member) {
        return Modifier.isPublic(member.getModifiers()) && !member.isSynthetic();
    }

    static boolean isFunctional(Class<?> type) {
        Stream<Method> methods = Arrays.stream(type.getMethods()).filter(Signatures::isToImplement);
        return type.isInterface() && !type.isSealed() && methods.count() == 1;
    }

    static boolean isToImplement(Method method) {
        return Modifier.isAbstract(method.getModifiers()) && Arrays.stream(Object.class.getMethods()).noneMatch(given ->
            given.getName().equals(method.getName())
                && Arrays.equals(given.getParameterTypes(), method.getParameterTypes()));
    }

    static String header(Class<?> type) {
        int modifiers = type.getModifiers();
        String kind = type.isInterface() ? "interface"
            : type.isEnum() ? "enum"
            : Modifier.isFinal(modifiers) ? "final class"
            : Modifier.isAbstract(modifiers) ? "abstract class"
            : "class";
        Type parent = type.getGenericSuperclass();
        return kind + " " + written(type) + variables(type.getTypeParameters())
            + (parent == null || parent == Object.class ? "" : " extends " + written(parent))
            + list(type.isInterface() ? " extends " : " implements ", ", ", type.getGenericInterfaces());
    }

    static String signature(Executable code, String name) {
        String parameters = list("", ", ", code.getGenericParameterTypes());
        if (code.isVarArgs()) {
            parameters = parameters.replaceFirst("\\[]$", "...");
        }
        String thrown = list(" throws ", ", ", code.getGenericExceptionTypes());
        return (variables(code.getTypeParameters()) + " " + name + "(" + parameters + ")" + thrown).strip();
    }

    static String variables(TypeVariable<?>[] variables) {
        StringJoiner all = new StringJoiner(", ", "<", ">").setEmptyValue("");
        for (TypeVariable<?> variable : variables) {
            all.add(variable.getName() + bounds(variable.getBounds()));
        }
        return all.toString();
    }

    static String bounds(Type[] bounds) {
        return List.of(bounds).equals(List.of(Object.class)) ? "" : list(" extends ", " & ", bounds);
    }

    static String list(String before, String between, Type[] types) {
        Stream<String> names = Arrays.stream(types).map(Signatures::written);
        return types.length == 0 ? "" : before + names.collect(Collectors.joining(between));
    }

    /** A type as source code writes it once its outermost class is imported. */
    static String written(Type type) {
        return switch (type) {
            case Class<?> array when array.isArray() -> written(array.componentType()) + "[]";
            case Class<?> plain -> plain.getName().replaceFirst(".*\\.", "").replace('$', '.');
            case GenericArrayType array -> written(array.getGenericComponentType()) + "[]";
            case ParameterizedType generic ->
                written(generic.getRawType()) + list("<", ", ", generic.getActualTypeArguments()) + ">";
            case WildcardType wildcard ->
                "?" + bounds(wildcard.getUpperBounds()) + list(" super ", " & ", wildcard.getLowerBounds());
            default -> type.getTypeName();
        };
    }
}
