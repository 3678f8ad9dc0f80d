//! Random nested pipelines that report each open, use, close and failure.
//!
//! Names carry the rules. A resource is `SCOPE.RANK`, and those of one scope must close by rising rank. Its elements are
//! `SCOPE.RANK#INDEX`, and what is opened for an element has that element's name at the start of its own.

use fastrand::Rng;

/// Defines what a pipeline calls, and `attempt(points)`, which runs it with a failure at each of those points.
pub const PRELUDE: &str = r##"
var failing = List.of();
String point(String event, String site, String name) {
    var point = event + " " + site + " " + name;
    print(point);
    if (failing.contains(point)) {
        print("throw " + point);
        throw new IllegalStateException(point);
    }
    return name;
}
Runnable handler(String site, String name) {
    print("opened " + site + " " + name);
    return () -> point("close", site, name);
}
Stream<String> open(String site, String name, int size) {
    point("open", site, name);
    return IntStream.range(0, size).mapToObj(i -> name + "#" + i).onClose(handler(site, name));
}
var threads = ConcurrentHashMap.newKeySet();
// Work this small would all be done before a worker wakes.
void share() {
    threads.add(Thread.currentThread().getName());
    Thread.sleep(1);
}
Object run(Supplier<Object> block) { return block.get(); }
void report(Throwable failure) {
    print("caught " + failure.getMessage());
    for (var suppressed : failure.getSuppressed()) report(suppressed);
}
void attempt(List<String> points) {
    failing = points;
    print("attempt");
    try { pipeline(); } catch (IllegalStateException e) { report(e); }
}
"##;

pub struct Generator {
    rng: Rng,
    parallel: bool,
    sites: u32,
}

impl Generator {
    /// The function `pipeline()`.
    pub fn pipeline(seed: u64, parallel: bool) -> String {
        let mut generator = Generator { rng: Rng::with_seed(seed), parallel, sites: 0 };
        format!("Object pipeline() {{ {} }}\n", generator.block("\"top\"", 0))
    }

    fn site(&mut self) -> u32 {
        self.sites += 1;
        self.sites
    }

    fn open(&mut self, scope: &str, rank: &str, depth: u32) -> String {
        let size = if self.parallel && depth == 0 { 4 } else { 2 };
        format!("open(\"{}\", {scope} + \".\" + {rank}, {size})", self.site())
    }

    /// Statements that open streams, consume them, close them in one of the ways there are, and return the result.
    fn block(&mut self, scope: &str, depth: u32) -> String {
        let [first, second] = ["0", "1"].map(|rank| self.open(scope, rank, depth));
        let (id, stages, terminal) = (self.site(), self.stages(depth), self.terminal());
        let parallel = if self.parallel && depth == 0 { ".parallel().peek(x -> share())" } else { "" };
        let rest = format!("{parallel}{stages}{terminal}");
        match self.rng.u32(..6) {
            0 => format!("try (var s{id} = {first}) {{ return s{id}{rest}; }}"),
            1 => format!(
                "try (var a{id} = {second}; var b{id} = {first}) {{ return Stream.concat(a{id}, b{id}){rest}; }}"
            ),
            2 => format!(
                "return {first}.onClose(handler(\"{id}\", {scope} + \".1\")).consumeAndClose(s{id} -> s{id}{rest});"
            ),
            3 => format!("return {first}.autoClose(){rest};"),
            4 => format!(
                "return Stream.concat(Stream.defer(() -> {first}), Stream.defer(() -> {second})).autoClose(){rest};"
            ),
            _ => {
                let each = self.open(scope, &format!("rank{id}"), depth);
                format!(
                    "try (var all{id} = Resources.open([2, 1, 0], rank{id} -> {each})) {{ return all{id}[1]{rest}; }}"
                )
            }
        }
    }

    fn stages(&mut self, depth: u32) -> String {
        (0..self.rng.u32(1..=2)).map(|_| self.stage(depth)).collect()
    }

    fn stage(&mut self, depth: u32) -> String {
        let id = self.site();
        let (element, scope) = (format!("x{id}"), format!("x{id} + \"/{id}\""));
        let used = format!("point(\"use\", \"{id}\", {element})");
        match self.rng.u32(if depth < 2 { 0..6 } else { 3..6 }) {
            0 | 1 => format!(".flatMap({element} -> {}{})", self.open(&scope, "0", depth + 1), self.stage(depth + 1)),
            2 => format!(".filter({element} -> run(() -> {{ {} }}) != null)", self.block(&scope, depth + 1)),
            // A parallel short circuit rightly forgets a failure that lies past its end.
            3 if !self.parallel => ".limit(3)".to_owned(),
            4 => format!(".filter({element} -> {used} != null)"),
            _ => format!(".map({element} -> {used})"),
        }
    }

    fn terminal(&mut self) -> String {
        let id = self.site();
        let used = format!("x{id} -> point(\"use\", \"{id}\", x{id})");
        match self.rng.u32(..4) {
            0 if !self.parallel => format!(".anyMatch({used}.endsWith(\"1\"))"),
            1 => format!(".collect(Collectors.groupingBy({used}))"),
            2 => format!(".map({used}).toList()"),
            _ => format!(".collect(Collectors.summingInt({used}.length()))"),
        }
    }
}
