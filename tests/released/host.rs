//! Uses every public item and method of leat 0.1.0 in an ordinary way, and prints "ok".
//! Dependencies: leat (default-features = false) and serde with "derive".
//! Not covered: items hidden from rustdoc, and `Error`'s `miette::Diagnostic` impl, which needs the miette crate.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::error::Error as _;
use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use leat::{
    Arguments, BoxError, CancelHandle, Characteristics, Engine, Error, ErrorKind, FromValue, Function, HostFunction,
    HostMethod, HostType, IntoValue, Members, Number, Result, Script, Serde, Session, Slice, Source, Stream, Value,
    Variables,
};
use serde::{Deserialize, Serialize};

fn main() -> Result<(), BoxError> {
    traits();
    scripts()?;
    sessions()?;
    conversions()?;
    values()?;
    serde_values()?;
    functions()?;
    host_types()?;
    streams()?;
    sources()?;
    errors()?;
    limits()?;
    console()?;
    files()?;
    println!("ok");
    Ok(())
}

fn kind<T: Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

fn function(text: &str) -> Result<Function> {
    Engine::new().eval(text)
}

fn traits() {
    fn shared<T: Send + Sync + Debug + 'static>() {}
    fn cloned<T: Clone>() {}
    fn defaulted<T: Default>() {}
    fn plain<T: Copy + Eq + Debug + Send + Sync>() {}
    fn hashed<T: std::hash::Hash>() {}
    fn fused<T: std::iter::FusedIterator>() {}
    fn error<T: std::error::Error + serde::ser::Error + serde::de::Error>() {}
    macro_rules! each { ($check:ident: $($type:ty),*) => { $($check::<$type>();)* }; }
    each!(shared: Engine, Script, Session, Variables, Value, Function, Stream, Stream<i64>, Error, CancelHandle);
    each!(shared: Members<Counter>);
    each!(cloned: Engine, Variables, Value, Function, Error, CancelHandle);
    each!(defaulted: Engine, Variables, Value, Slice, Serde<i64>);
    each!(plain: ErrorKind, Slice, Characteristics, Serde<i64>);
    hashed::<ErrorKind>();
    fused::<Stream<i64>>();
    error::<Error>();
}

fn scripts() -> Result<()> {
    let engine = Engine::default();
    assert_eq!(engine.clone().eval::<i64>("range(0, 10).sum()")?, 45);

    let script: Script = engine.compile("var seen = []; seen.add(1); seen.size()")?;
    assert_eq!((script.run::<i64>()?, script.run::<i64>()?), (1, 1));
    std::thread::scope(|scope| assert_eq!(scope.spawn(|| script.run::<i64>()).join().unwrap().unwrap(), 1));

    let script = engine.compile_with("price", "var net = price * count; net * 2", &["price", "count"])?;
    let mut variables = Variables::new();
    assert_eq!(kind(script.run_with::<i64>(&mut variables)), ErrorKind::NotFound);
    variables.set("price", 3)?.set("count", 4)?;
    assert_eq!(script.run_with::<i64>(&mut variables)?, 24);
    assert_eq!((variables.get::<i64>("net")?, variables.clone().get::<i64>("price")?), (12, 3));
    assert_eq!(kind(variables.get::<i64>("absent")), ErrorKind::NotFound);

    let script = engine.compile("int most = 10; boolean isSmall(int n) { return n < most; }")?;
    assert!(script.function("isSmall")?.call::<bool>((3,))?);
    assert_eq!(kind(script.function("absent")), ErrorKind::NotFound);

    for (optimize, threads) in [(true, 1), (false, 1), (true, 3)] {
        let mut engine = Engine::new();
        engine.set_optimize(optimize).set_threads(threads);
        assert_eq!(engine.eval::<i64>("range(0, 1000).parallel().filter(n -> n % 2 == 0).sum()")?, 249_500);
    }
    Ok(())
}

fn sessions() -> Result<()> {
    let mut session: Session = Engine::new().session();
    session.set("rate", 3)?.set("words", ["mill", "leat", "sluice"])?;
    session
        .eval::<()>("var scale(n) { return n * rate; } var lengths = words.groupingBy(String::length, counting());")?;
    assert_eq!(session.call::<i64>("scale", (7,))?, 21);
    assert_eq!(session.get::<BTreeMap<i64, i64>>("lengths")?, BTreeMap::from([(4, 2), (6, 1)]));
    assert_eq!(kind(session.get::<i64>("absent")), ErrorKind::NotFound);
    assert_eq!(kind(session.call::<i64>("absent", ())), ErrorKind::NotFound);
    assert_eq!(kind(session.eval::<i64>("1 / (rate - 3)")), ErrorKind::Exception);
    let before: usize = session.memory();
    session.eval::<()>(r#"var text = "x".repeat(100000);"#)?;
    assert!(session.memory() > before);
    assert_eq!(session.eval::<i64>("scale(2)")?, 6);
    Ok(())
}

#[derive(Debug, PartialEq, Clone)]
struct Cents(i64);

impl IntoValue for Cents {
    fn into_value(self) -> Result<Value> {
        self.0.into_value()
    }
}

impl FromValue for Cents {
    fn from_value(value: Value) -> Result<Cents> {
        i64::from_value(value).map(Cents)
    }
}

fn conversions() -> Result<()> {
    let same = function("x -> x")?;
    macro_rules! round_trip { ($($type:ty = $value:expr;)*) => {$(
        let value: $type = $value;
        assert_eq!(same.call::<$type>((value.clone(),))?, value);
    )*}; }
    round_trip! {
        i8 = -1; i16 = -2; i32 = -3; i64 = -4; isize = -5; u8 = 1; u16 = 2; u32 = 3; u64 = 4; usize = 5;
        f32 = 0.5; f64 = 0.25; bool = true; char = 'é'; String = "weir".into(); () = (); Cents = Cents(5);
        Option<i64> = Some(1); Option<i64> = None; Vec<Vec<i64>> = vec![vec![1], vec![]]; (i64, String) = (1, "a".into());
        HashSet<i64> = [1, 2].into(); BTreeSet<i64> = [1, 2].into();
        HashMap<String, i64> = [("a".into(), 1)].into(); BTreeMap<i64, bool> = [(1, true)].into();
    }
    assert_eq!(same.call::<String>(("str",))?, "str");
    assert_eq!(same.call::<String>((&String::from("ref"),))?, "ref");
    assert_eq!(same.call::<Vec<i64>>(([1, 2],))?, [1, 2]);
    assert_eq!(same.call::<Vec<i64>>((&[1, 2][..],))?, [1, 2]);
    assert_eq!(same.call::<i64>((Ok::<i64, Error>(1),))?, 1);
    assert_eq!(kind(same.call::<i64>(("text",))), ErrorKind::Conversion);

    let engine = Engine::new();
    assert_eq!(engine.eval::<Option<i64>>("Optional.of(1)")?, Some(1));
    assert_eq!(engine.eval::<Option<i64>>("Optional.empty()")?, None);
    assert_eq!(engine.eval::<Vec<i64>>("range(0, 2)")?, [0, 1]);
    assert_eq!(engine.eval::<Vec<i64>>("new int[] {1, 2}")?, [1, 2]);
    assert_eq!(engine.eval::<(String, i64)>(r#"Map.entry("a", 1)"#)?, ("a".into(), 1));
    Ok(())
}

fn values() -> Result<()> {
    fn total<N: Number>(numbers: &[N]) -> Result<f64> {
        function("numbers -> numbers.sum() * 1.0")?.call((Value::array(numbers),))
    }
    assert_eq!(
        [total(&[1i32, 2])?, total(&[1i64, 2])?, total(&[1u32, 2])?, total(&[1f32, 2.])?, total(&[1f64, 2.])?],
        [3.; 5]
    );

    let list = Value::new(vec![1, 2])?;
    assert_eq!((list.to_string(), list.type_name()), ("[1, 2]".to_owned(), "ArrayList".to_owned()));
    assert!(list.call_method::<bool>("add", (3,))?);
    assert_eq!(list.clone().to::<Vec<i64>>()?, [1, 2, 3]);
    assert_eq!(function("list -> list.size()")?.call::<i64>((&list,))?, 3);
    assert!(!list.is_null() && Value::default().is_null() && Engine::new().eval::<Value>("null")?.is_null());
    assert!(!format!("{list:?}").is_empty());
    assert_eq!(std::thread::spawn(move || list.call_method::<i64>("get", (0,))).join().unwrap()?, 1);
    Ok(())
}

#[derive(Serialize, Deserialize, Debug, PartialEq, Clone)]
enum Payment {
    Cash,
    Card { last: String },
    Gift(i64),
    Split(i64, i64),
}

#[derive(Serialize, Deserialize, Debug, PartialEq, Clone)]
struct Order {
    id: u32,
    coupon: Option<String>,
    payments: Vec<Payment>,
}

fn serde_values() -> Result<()> {
    let payments = vec![Payment::Cash, Payment::Card { last: "42".into() }, Payment::Gift(5), Payment::Split(1, 2)];
    let order = Order { id: 7, coupon: None, payments };
    assert_eq!(function("o -> o")?.call::<Serde<Order>>((Serde(&order),))?.0, order);
    let describe = function(
        r#"o -> o.id + " " + o.coupon() + " " + o.payments[0] + " " + o.payments[1].last + " " + o.payments[2]["Gift"]"#,
    )?;
    assert_eq!(describe.call::<String>((Serde(&order),))?, "7 null Cash 42 5");
    let Serde(made): Serde<Order> =
        Engine::new().eval(r#"enum P { Cash } record O(id, coupon, payments) {} new O(1, "A", [P.Cash])"#)?;
    assert_eq!(made, Order { id: 1, coupon: Some("A".into()), payments: vec![Payment::Cash] });
    assert_eq!(Engine::new().eval::<Serde<Order>>(r#"Map.of("id", 2, "payments", [])"#)?.0.id, 2);
    Ok(())
}

fn functions() -> Result<()> {
    fn register<Args>(engine: &mut Engine, name: &str, function: impl HostFunction<Args>) {
        engine.register_function(name, function);
    }
    fn count(arguments: impl Arguments) -> Result<i64> {
        Engine::new().compile("int count(int... all) { return all.length; }")?.function("count")?.call(arguments)
    }
    let mut engine = Engine::new();
    register(&mut engine, "f0", || 0);
    engine
        .register_function("f1", |a: i64| a)
        .register_function("f2", |a: i64, b: i64| a + b)
        .register_function("f3", |a: i64, b: i64, c: i64| a + b + c)
        .register_function("f4", |a: i64, b: i64, c: i64, d: i64| a + b + c + d)
        .register_function("f5", |a: i64, b: i64, c: i64, d: i64, e: i64| a + b + c + d + e)
        .register_function("f6", |a: i64, b: i64, c: i64, d: i64, e: i64, f: i64| a + b + c + d + e + f)
        .register_function("twice", |f: Function, x: Value| f.call::<Value>((f.call::<Value>((x,))?,)))
        .register_pure_function("square", |n: i64| n * n);
    assert_eq!(
        engine.eval::<i64>(
            "f0() + f1(1) + f2(1, 1) + f3(1, 1, 1) + f4(1, 1, 1, 1) + f5(1, 1, 1, 1, 1) + f6(1, 1, 1, 1, 1, 1)"
        )?,
        21
    );
    assert_eq!(engine.eval::<i64>("twice(n -> n * 3, 2)")?, 18);
    assert_eq!(engine.eval::<i64>("range(0, 4).map(n -> square(n)).sum()")?, 14);

    let counts =
        [count(())?, count((1,))?, count((1, 2))?, count((1, 2, 3))?, count((1, 2, 3, 4))?, count((1, 2, 3, 4, 5))?];
    assert_eq!((counts, count((1, 2, 3, 4, 5, 6))?, count(vec![Value::new(1)?; 7])?), ([0, 1, 2, 3, 4, 5], 6, 7));

    let (apply, next) = (function("f -> f(1)")?, function("n -> n + 1")?);
    assert_eq!((apply.call::<i64>((&next,))?, apply.call::<i64>((next.clone(),))?), (2, 2));
    Ok(())
}

#[derive(Default)]
struct Counter {
    count: AtomicI64,
    is_closed: AtomicBool,
}

impl HostType for Counter {
    const NAME: &'static str = "Counter";

    fn describe(members: &mut Members<Self>) {
        fn method<Args>(members: &mut Members<Counter>, name: &'static str, body: impl HostMethod<Counter, Args>) {
            members.method(name, body);
        }
        method(members, "add", |counter: &Counter| counter.count.fetch_add(1, SeqCst) + 1);
        members
            .constructor(Counter::default)
            .constructor(|start: i64| Counter { count: start.into(), ..Counter::default() })
            .function("unit", || "ticks")
            .field("count", |counter| counter.count.load(SeqCst))
            .method("add", |counter: &Counter, more: i64| counter.count.fetch_add(more, SeqCst) + more)
            .method("toString", |counter: &Counter| format!("Counter({})", counter.count.load(SeqCst)))
            .method("close", |counter: &Counter| counter.is_closed.store(true, SeqCst));
    }
}

fn host_types() -> Result<()> {
    let mut engine = Engine::new();
    engine.register_type::<Counter>();
    let made: Arc<Counter> = engine.eval("var c = new Counter(10); try (c) { c.add(); c.add(2); } c")?;
    assert_eq!((made.count.load(SeqCst), made.is_closed.load(SeqCst)), (13, true));
    let text =
        r#"var c = new Counter(); c + " " + c.count + c.count() + " " + Counter.unit() + " " + (c instanceof Counter)"#;
    assert_eq!(engine.eval::<String>(text)?, "Counter(0) 00 ticks true");
    assert!(Arc::ptr_eq(&function("c -> { c.add(); return c; }")?.call((made.clone(),))?, &made));
    assert_eq!(made.count.load(SeqCst), 14);
    assert_eq!(function("c -> c.add()")?.call::<i64>((Counter::default(),))?, 1);
    Ok(())
}

fn streams() -> Result<()> {
    let closes = Arc::new(AtomicUsize::new(0));
    let watched = || {
        let closes = closes.clone();
        Stream::new(0u64..).on_close(move || _ = closes.fetch_add(1, SeqCst))
    };
    let odd = function("numbers -> numbers.filter(n -> n % 2 == 1)")?;
    let mut stream: Stream<u64> = odd.call((watched(),))?;
    assert_eq!(stream.nth(2).transpose()?, Some(5));
    stream.close()?;
    assert_eq!(closes.load(SeqCst), 1);
    assert_eq!(odd.call::<Stream<u64>>((watched(),))?.take(2).collect::<Result<Vec<_>>>()?, [1, 3]);
    assert_eq!(function("s -> { try (s) { return s.limit(3).sum(); } }")?.call::<i64>((watched(),))?, 3);
    assert_eq!(closes.load(SeqCst), 3);

    let mut failing: Stream<i64> = odd.call((Stream::new(["1", "x", "3"].map(str::parse::<i64>)),))?;
    assert_eq!(failing.next().transpose()?, Some(1));
    assert_eq!(kind(failing.next().unwrap()), ErrorKind::Exception);
    assert!(failing.next().is_none());

    let untyped: Stream = Engine::new().eval(r#"["a"]"#)?;
    assert_eq!(untyped.map(|value| value?.to()).collect::<Result<Vec<String>>>()?, ["a"]);
    Ok(())
}

struct Rows(Arc<Mutex<Vec<Slice>>>);

impl Source for Rows {
    const NAME: &'static str = "rows";
    type Elements = std::ops::Range<u64>;

    fn characteristics(&self) -> Characteristics {
        Characteristics::ORDERED | Characteristics::SIZED | Characteristics::SORTED | Characteristics::DISTINCT
    }

    fn takes_slice(&self) -> bool {
        true
    }

    fn count(&mut self) -> Result<Option<u64>, BoxError> {
        Ok(Some(100))
    }

    fn open(self, slice: Slice) -> Result<Self::Elements, BoxError> {
        self.0.lock().unwrap().push(slice);
        let Slice { skip, limit, .. } = slice;
        Ok(skip..limit.map_or(100, |limit| (skip + limit).min(100)))
    }
}

struct Letters;

impl Source for Letters {
    const NAME: &'static str = "letters";
    type Elements = std::vec::IntoIter<&'static str>;

    fn open(self, slice: Slice) -> Result<Self::Elements, BoxError> {
        assert_eq!(slice, Slice::default());
        Ok(vec!["a", "b", "c"].into_iter())
    }
}

fn sources() -> Result<()> {
    let opened = Arc::new(Mutex::new(Vec::new()));
    let rows = || (Stream::deferred(Rows(opened.clone())),);
    assert_eq!(function("rows -> rows.count()")?.call::<u64>(rows())?, 100);
    assert!(function("rows -> rows.limit(2).explain()")?.call::<String>(rows())?.contains("rows"));
    assert!(opened.lock().unwrap().is_empty());
    assert_eq!(function("rows -> rows.skip(20).limit(2).toList()")?.call::<Vec<u64>>(rows())?, [20, 21]);
    assert_eq!(opened.lock().unwrap().iter().map(|it| (it.skip, it.limit)).collect::<Vec<_>>(), [(20, Some(2))]);

    assert_eq!((Letters.characteristics(), Letters.takes_slice()), (Characteristics::ORDERED, false));
    assert_eq!(Source::count(&mut Letters).unwrap(), None);
    assert_eq!(Characteristics::NONE | Characteristics::SIZED, Characteristics::SIZED);
    assert_eq!(function("all -> all.skip(1).joining()")?.call::<String>((Stream::deferred(Letters),))?, "bc");
    Ok(())
}

fn errors() -> Result<()> {
    let mut engine = Engine::new();
    engine
        .register_function("parse", |text: String| text.parse::<i64>())
        .register_function("fetch", || Err::<(), _>(Error::exception("IOException", "offline")))
        .register_function("crash", || -> i64 { std::panic::resume_unwind(Box::new("crash")) });

    let error = engine.compile("1;\n1 +").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.exception_class()), (ErrorKind::Compile, Some(2), None));
    let error = engine.eval::<i64>("var zero = 0;\n1 / zero").unwrap_err().clone();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Exception, Some(2)));
    assert_eq!(error.exception_class(), Some("ArithmeticException"));
    assert!(!error.to_string().is_empty() && !format!("{error:?}").is_empty());

    let error = engine.eval::<i64>(r#"parse("x")"#).unwrap_err();
    assert_eq!(error.exception_class(), Some("RuntimeException"));
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(engine.eval::<String>("try { fetch(); } catch (IOException e) { return e.getMessage(); }")?, "offline");
    assert_eq!(kind(engine.eval::<()>("try { crash(); } catch (Throwable e) {}")), ErrorKind::HostPanic);

    assert_eq!(kind(engine.eval::<()>("System.exit(3)")), ErrorKind::Exception);
    assert_eq!(kind(engine.allow_exit().eval::<()>("System.exit(3)")), ErrorKind::Exit(3));
    // Only a closed standard output gives this one.
    assert_ne!(ErrorKind::OutputClosed, ErrorKind::Cancelled);
    Ok(())
}

fn limits() -> Result<()> {
    let spin = "try { while (true) {} } catch (Throwable e) {}";
    let recurse = "int down(int n) { return down(n + 1) + 1; } down(0)";
    assert_eq!(kind(Engine::new().set_max_steps(10_000).eval::<()>(spin)), ErrorKind::StepLimit);
    assert_eq!(kind(Engine::new().set_timeout(Duration::from_millis(20)).eval::<()>(spin)), ErrorKind::Timeout);
    assert_eq!(kind(Engine::new().set_max_depth(50).eval::<()>(recurse)), ErrorKind::DepthLimit);
    assert_eq!(Engine::new().eval::<()>(recurse).unwrap_err().exception_class(), Some("StackOverflowError"));

    let mut engine = Engine::new();
    engine.set_max_memory(1 << 20);
    assert_eq!(kind(engine.eval::<()>("Stream.generate(() -> 1).sorted().findFirst()")), ErrorKind::MemoryLimit);
    assert_eq!(engine.eval::<i64>("1 + 1")?, 2);

    let (mut engine, closed) = (Engine::new(), Arc::new(AtomicBool::new(false)));
    let (handle, flag): (CancelHandle, _) = (engine.cancel_handle().clone(), closed.clone());
    engine
        .set_close_timeout(Duration::from_secs(10))
        .register_function("stop", move || std::thread::scope(|scope| _ = scope.spawn(|| handle.cancel())))
        .register_function("note", move || flag.store(true, SeqCst));
    let text = "try (var s = Stream.of(1).onClose(() -> note())) { stop(); while (true) {} }";
    assert_eq!(kind(engine.eval::<()>(text)), ErrorKind::Cancelled);
    assert!(closed.load(SeqCst));
    assert_eq!(engine.eval::<i64>("1 + 1")?, 2);
    Ok(())
}

fn console() -> Result<()> {
    let (out, err) = (Arc::new(Mutex::new(String::new())), Arc::new(Mutex::new(String::new())));
    let (to_out, to_err, mut engine) = (out.clone(), err.clone(), Engine::new());
    engine
        .set_args(["a", "b"])
        .set_stdin(std::io::Cursor::new("one\ntwo\n"))
        .on_print(move |text| to_out.lock().unwrap().push_str(text))
        .on_print_error(move |text| to_err.lock().unwrap().push_str(text));
    engine.eval::<()>(r#"print(stdin().joining("+")); System.err.println(args[1]);"#)?;
    assert_eq!((out.lock().unwrap().as_str(), err.lock().unwrap().as_str()), ("one+two\n", "b\n"));
    Ok(())
}

fn files() -> Result<(), BoxError> {
    let root = std::env::temp_dir().join(format!("leat-compat-{}", std::process::id()));
    for folder in ["in", "out"] {
        std::fs::create_dir_all(root.join(folder))?;
    }
    std::fs::write(root.join("in/words.txt"), "mill\nleat\n")?;
    std::fs::write(root.join("private.txt"), "no")?;

    let warnings = Arc::new(Mutex::new(Vec::new()));
    let (seen, mut engine) = (warnings.clone(), Engine::new());
    engine.set_working_folder(&root)?.on_warning(move |warning: Error| seen.lock().unwrap().push(warning.kind()));
    let refused = |engine: &Engine, text| {
        assert_eq!(engine.eval::<()>(text).unwrap_err().exception_class(), Some("AccessDeniedException"));
    };
    refused(&engine, r#"Files.readString("in/words.txt")"#);
    engine.allow_read(root.join("in"))?.allow_write(root.join("out"))?;
    assert!(engine.allow_read(root.join("absent")).is_err());
    engine.eval::<()>(r#"Files.writeString("out/all.txt", Files.lines("in/words.txt", s -> s.joining(",")))"#)?;
    assert_eq!(std::fs::read_to_string(root.join("out/all.txt"))?, "mill,leat");
    refused(&engine, r#"Files.readString("in/../private.txt")"#);
    refused(&engine, r#"Files.writeString("in/new.txt", "")"#);
    assert!(warnings.lock().unwrap().is_empty());
    assert_eq!(engine.eval::<i64>(r#"Files.lines("in/words.txt").count()"#)?, 2);
    assert_eq!(*warnings.lock().unwrap(), [ErrorKind::Leak]);
    Ok(std::fs::remove_dir_all(root)?)
}
