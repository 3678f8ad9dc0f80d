// Comes before the generated pipelines. Each pipeline prints one line: its number, its events in order, and "$".

StringBuilder events = new StringBuilder();
int calls = 0;

record Pair(String name, long number) {}

record Badge(int number) {
    @Override
    public int hashCode() {
        return number * 1000003;
    }
}

<K> Map<K, Integer> linked(Stream<K> keys) {
    Map<K, Integer> map = new LinkedHashMap<>();
    keys.forEach(key -> map.put(key, 1));
    return map;
}

void note(String event) {
    events.append(" ").append(event);
}

void see(String tag, Object value) {
    note(tag + ":" + value);
}

void result(Object value) {
    note("=" + value);
}

void fail(String tag) {
    note(tag + "!");
    throw new IllegalStateException(tag);
}

void failAtCall(String tag, int call) {
    if (++calls == call) fail(tag);
}

String describe(Throwable failure) {
    String text = failure.getClass().getSimpleName() + "(" + failure.getMessage();
    for (Throwable suppressed : failure.getSuppressed()) text += " suppressed " + describe(suppressed);
    return text + ")";
}

void attempt(int number, Runnable pipeline) {
    events = new StringBuilder();
    calls = 0;
    try {
        pipeline.run();
    } catch (RuntimeException failure) {
        note("threw " + describe(failure));
    }
    System.out.println(number + ":" + events + " $");
}
