//! The engine: what scripts may call, touch and use.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::class::class_of;
use super::function::host_function;
use super::modules::Resolver;
use super::options::Terms;
use super::overloads::Overload;
use super::stdio::Stdio;
use super::{Error, FromValue, HostFunction, HostType, IntoValue, Result, Script, Session};
use crate::analyze::Environment;
use crate::exec::Settings;
use crate::library::files::Access;
use crate::library::intrinsics::ScriptArguments;
use crate::library::streams::HostOperations;
use crate::library::system::Permissions;
use crate::limits::Limits;
use crate::source::Dialect;
use crate::value::Services;

/// Compiles and runs scripts.
///
/// A new engine prints to standard output. It has no files, no standard input and no `System.exit`, and no limit but
/// the call depth. Scripts and sessions keep the settings that the engine had when they were made. Cloning is cheap.
///
/// ```
/// let mut engine = leat::Engine::new();
/// engine.register_function("square", |n: i64| n * n).set_max_steps(1_000_000);
/// assert_eq!(engine.eval::<i64>("range(0, 4).map(n -> square(n)).sum()")?, 14);
/// # Ok::<(), leat::Error>(())
/// ```
#[derive(Clone)]
pub struct Engine(pub(super) Arc<Setup>);

#[derive(Clone)]
pub(super) struct Setup {
    pub environment: Environment,
    pub services: Services,
    pub limits: Limits,
    pub cancellations: Arc<AtomicU64>,
    pub warn: Warn,
    pub stdio: Stdio,
    pub modules: Option<Arc<Resolver>>,
    /// The overloads of each function among the environment's values.
    functions: BTreeMap<String, Vec<Overload>>,
}

pub(super) type Warn = Arc<dyn Fn(Error) + Send + Sync>;

impl Setup {
    pub fn terms(&self) -> Terms {
        Terms { limits: self.limits, token: None, warn: None }
    }
}

/// Stops runs from another thread.
///
/// ```
/// let engine = leat::Engine::new();
/// let handle = engine.cancel_handle();
/// std::thread::spawn(move || loop {
///     std::thread::sleep(std::time::Duration::from_millis(10));
///     handle.cancel();
/// });
/// let error = engine.eval::<()>("while (true) {}").unwrap_err();
/// assert_eq!(error.kind(), leat::ErrorKind::Cancelled);
/// ```
#[derive(Clone, Debug)]
pub struct CancelHandle(Arc<AtomicU64>);

impl CancelHandle {
    /// Ends the runs that are under way on the engine and its clones, and the streams that are being read.
    /// Later runs are not affected.
    pub fn cancel(&self) {
        self.0.fetch_add(1, Relaxed);
    }
}

impl Engine {
    /// An engine with the whole library and the safe defaults.
    pub fn new() -> Engine {
        let mut engine = Engine(Arc::new(Setup {
            environment: Environment::default(),
            services: Services::default(),
            limits: Limits::default(),
            cancellations: Arc::default(),
            warn: Arc::new(|warning| _ = writeln!(io::stderr(), "warning: {warning}")),
            stdio: Stdio::default(),
            modules: None,
            functions: BTreeMap::new(),
        }));
        engine.set_service(Settings::default()).connect_console();
        #[cfg(feature = "data")]
        engine.set_service(crate::library::data::Warnings(super::run::Run::warn_of_data));
        engine
    }

    /// Compiles and runs a script, and gives the value of its final expression.
    ///
    /// # Errors
    /// Those of [`Engine::compile`] and of [`Script::run`].
    pub fn eval<T: FromValue>(&self, text: &str) -> Result<T> {
        self.compile(text)?.run()
    }

    /// Compiles a script, to run it many times.
    ///
    /// # Errors
    /// [`Compile`](crate::ErrorKind::Compile) if the script is not valid, or the kind of a limit that compiling passes.
    pub fn compile(&self, text: &str) -> Result<Script> {
        Script::compile(self, "script", text, None)
    }

    /// Compiles a script that shares variables with the host: see [`Script::run_with`]. The script may use the
    /// `inputs` without declaring them. Errors call it by `name`.
    ///
    /// # Errors
    /// Those of [`Engine::compile`].
    pub fn compile_with(&self, name: &str, text: &str, inputs: &[&str]) -> Result<Script> {
        Script::compile(self, name, text, Some(inputs))
    }

    /// Starts a series of inputs, each of which sees what the earlier ones declared.
    pub fn session(&self) -> Session {
        Session::new(self)
    }

    /// Lets scripts call a Rust function of up to six arguments. An `Err` that it returns becomes an exception.
    /// It replaces any function registered under this name before.
    ///
    /// ```
    /// let mut engine = leat::Engine::new();
    /// engine.register_function("parse", |text: String| text.parse::<i64>());
    /// assert_eq!(engine.eval::<i64>(r#"parse("42")"#)?, 42);
    /// assert!(engine.eval::<i64>(r#"parse("x")"#).is_err());
    /// # Ok::<(), leat::Error>(())
    /// ```
    pub fn register_function<Args>(&mut self, name: &str, function: impl HostFunction<Args>) -> &mut Engine {
        self.define(name, vec![Overload::of_function(function, false)])
    }

    /// Like [`Engine::register_function`], for a function that has no effects and whose result depends on its
    /// arguments alone. The optimizer may call it more or less often than the script says, and on elements that a
    /// short circuit would not have reached.
    pub fn register_pure_function<Args>(&mut self, name: &str, function: impl HostFunction<Args>) -> &mut Engine {
        self.define(name, vec![Overload::of_function(function, true)])
    }

    /// Like [`Engine::register_function`], and keeps the functions that have this name already. A call goes to the one
    /// whose parameters fit its arguments best, and among equals to the earliest.
    ///
    /// ```
    /// let mut engine = leat::Engine::new();
    /// engine.register_overload("half", |x: f64| x / 2.0).register_overload("half", |n: i64| n / 2);
    /// assert_eq!(engine.eval::<String>(r#"half(5) + " " + half(5.0)"#)?, "2 2.5");
    /// # Ok::<(), leat::Error>(())
    /// ```
    pub fn register_overload<Args>(&mut self, name: &str, function: impl HostFunction<Args>) -> &mut Engine {
        let mut overloads = self.0.functions.get(name).cloned().unwrap_or_default();
        overloads.push(Overload::of_function(function, false));
        self.define(name, overloads)
    }

    fn define(&mut self, name: &str, overloads: Vec<Overload>) -> &mut Engine {
        let Setup { environment, functions, .. } = self.setup();
        let signatures: Vec<_> = overloads.iter().map(|overload| overload.signature("f")).collect();
        environment.variables.retain(|known| known != name);
        environment.types.insert(name.into(), signatures.join("\n"));
        environment.values.insert(name.into(), host_function(name, overloads.clone()));
        functions.insert(name.into(), overloads);
        self
    }

    /// Adds an operation to streams, collections and arrays: `orders.name(a, b)` calls `function(orders, a, b)`. It may
    /// take a [`Stream`](crate::Stream) and give one, and so be lazy. One that the library has already is not replaced.
    ///
    /// ```
    /// use leat::{Engine, Stream};
    ///
    /// let mut engine = Engine::new();
    /// engine.register_stream_operation("every", |all: Stream, nth: usize| Stream::new(all.step_by(nth.max(1))));
    /// assert_eq!(engine.eval::<Vec<i64>>("Stream.iterate(0, n -> n + 1).every(5).limit(3)")?, [0, 5, 10]);
    /// # Ok::<(), leat::Error>(())
    /// ```
    pub fn register_stream_operation<Args>(&mut self, name: &str, function: impl HostFunction<Args>) -> &mut Engine {
        let overload = Overload::of_function(function, false);
        self.setup().environment.operations.insert(name.into(), overload.signature("f"));
        self.change_service(|all: &mut HostOperations| all.0.insert(name.into(), host_function(name, vec![overload])));
        self
    }

    /// Declares a variable that scripts may use, and that each run gives a [value](crate::RunOptions::variable) of this
    /// Rust type. [`Engine::check`] holds scripts to that type; a run does not.
    ///
    /// A [`HostType`] has the members that it describes, and a collection the type of its elements. The parts of a
    /// [`Value`](crate::Value) or a [`Serde`](crate::Serde) are known only as the script runs, so anything fits them.
    pub fn declare<T: IntoValue>(&mut self, name: &str) -> &mut Engine {
        self.declare_as(name, &T::given_type())
    }

    /// Like [`Engine::declare`], with the type as Java writes it: `Stream<Order>`. It may name registered types.
    /// Anything fits a name that is neither one of those nor the library's.
    pub fn declare_as(&mut self, name: &str, java_type: &str) -> &mut Engine {
        let Setup { environment, functions, .. } = self.setup();
        functions.remove(name);
        environment.values.remove(name);
        environment.variables.retain(|known| known != name);
        environment.variables.push(name.into());
        environment.types.insert(name.into(), java_type.into());
        self
    }

    /// Lets scripts name a host type, to construct it or to test for it. Passing its values needs no registration.
    pub fn register_type<T: HostType>(&mut self) -> &mut Engine {
        self.setup().environment.classes.push(class_of::<T>());
        self
    }

    /// Chooses how scripts are read. The default is [`Dialect::Leat`].
    pub fn set_dialect(&mut self, dialect: Dialect) -> &mut Engine {
        self.setup().environment.dialect = dialect;
        self.set_service(dialect)
    }

    /// How scripts are read.
    pub fn dialect(&self) -> Dialect {
        self.0.environment.dialect
    }

    /// Limits the steps of each run. A step is a call, a turn of a loop, or an element that a stream or a library
    /// method handles. The count is checked every few hundred steps.
    pub fn set_max_steps(&mut self, steps: u64) -> &mut Engine {
        self.setup().limits.steps = Some(steps);
        self
    }

    /// Limits the bytes that a run's values and stacks hold, all together. For a session, that is all that it keeps.
    pub fn set_max_memory(&mut self, bytes: usize) -> &mut Engine {
        self.setup().limits.memory = Some(bytes);
        self
    }

    /// Limits how deeply calls nest. Unlike the `StackOverflowError` of the default depth, this cannot be caught.
    pub fn set_max_depth(&mut self, calls: u32) -> &mut Engine {
        let limits = &mut self.setup().limits;
        (limits.depth, limits.depth_halts) = (calls, true);
        self
    }

    /// Limits the time of each run, of each call of a [`Function`](crate::Function), and of each element that is
    /// read from a [`Stream`](crate::Stream).
    pub fn set_timeout(&mut self, time: Duration) -> &mut Engine {
        self.setup().limits.time = Some(time);
        self
    }

    /// Limits the threads that work for one run beside its own: for `mapConcurrent`, for reading ahead in a file, and
    /// in a parallel pipeline. Past that, the work takes turns. By default a run has the whole pool and starts up to
    /// 64 threads, or none after `set_threads(1)`.
    pub fn set_max_threads(&mut self, threads: usize) -> &mut Engine {
        self.setup().limits.threads = Some(threads);
        self
    }

    /// Limits the files that one run or session has open. Opening another throws an `IOException`. The default is
    /// 4,096, or three quarters of what the process may open if that is less.
    pub fn set_max_open_files(&mut self, files: usize) -> &mut Engine {
        self.setup().limits.open_files = Some(files);
        self
    }

    /// A handle that stops this engine's runs from another thread.
    pub fn cancel_handle(&self) -> CancelHandle {
        CancelHandle(self.0.cancellations.clone())
    }

    /// Sets how many threads share a parallel pipeline, the caller's included. The default is one for each core.
    pub fn set_threads(&mut self, threads: usize) -> &mut Engine {
        self.change_service(|settings: &mut Settings| settings.set_threads(threads.min(1024)));
        self
    }

    /// Turns the optimizer's rules and batches on or off. No script's result depends on this.
    pub fn set_optimize(&mut self, optimize: bool) -> &mut Engine {
        self.change_service(|settings: &mut Settings| settings.optimize = optimize);
        self
    }

    /// Lets scripts read all that lies in `folder`. Neither `..` nor a link leads out of it.
    ///
    /// # Errors
    /// If the folder cannot be found.
    pub fn allow_read(&mut self, folder: impl AsRef<Path>) -> io::Result<&mut Engine> {
        self.change_service(|access: &mut Access| access.grant_read(folder)).map(|()| self)
    }

    /// Lets scripts read, write, make and remove all that lies in `folder`.
    ///
    /// # Errors
    /// If the folder cannot be found.
    pub fn allow_write(&mut self, folder: impl AsRef<Path>) -> io::Result<&mut Engine> {
        self.change_service(|access: &mut Access| access.grant_write(folder)).map(|()| self)
    }

    /// Makes scripts' relative paths start in `folder`. This grants nothing.
    ///
    /// # Errors
    /// If the folder cannot be found.
    pub fn set_working_folder(&mut self, folder: impl AsRef<Path>) -> io::Result<&mut Engine> {
        self.change_service(|access: &mut Access| access.set_working_folder(folder)).map(|()| self)
    }

    /// Lets `System.exit` end a run, with [`ErrorKind::Exit`](crate::ErrorKind::Exit). The process goes on.
    pub fn allow_exit(&mut self) -> &mut Engine {
        self.change_service(|permissions: &mut Permissions| permissions.exit = true);
        self
    }

    /// Sets what scripts see as `args`.
    pub fn set_args(&mut self, args: impl IntoIterator<Item = impl Into<String>>) -> &mut Engine {
        self.set_service(ScriptArguments(args.into_iter().map(Into::into).collect()))
    }

    /// Gives scripts a standard input. No limit can interrupt a `read` that blocks.
    pub fn set_stdin(&mut self, input: impl Read + Send + 'static) -> &mut Engine {
        self.setup().stdio.input = Some(Arc::new(parking_lot::Mutex::new(input)));
        self.connect_console()
    }

    /// Receives what scripts write to `System.out`, line ends included. The callback must not run a script that prints.
    pub fn on_print(&mut self, print: impl Fn(&str) + Send + Sync + 'static) -> &mut Engine {
        self.setup().stdio.out = Some(Arc::new(print));
        self.connect_console()
    }

    /// Receives what scripts write to `System.err`.
    pub fn on_print_error(&mut self, print: impl Fn(&str) + Send + Sync + 'static) -> &mut Engine {
        self.setup().stdio.err = Some(Arc::new(print));
        self.connect_console()
    }

    /// Receives a warning for each line that opened a file or a host's stream which was never closed, when its run,
    /// call or input ends, and at once for what is doubtful in a data file. By default they go to standard error.
    pub fn on_warning(&mut self, warn: impl Fn(Error) + Send + Sync + 'static) -> &mut Engine {
        self.setup().warn = Arc::new(warn);
        self
    }

    /// Sets how long a script's close handlers may run after it has been stopped. The default is 20 ms.
    pub fn set_close_timeout(&mut self, time: Duration) -> &mut Engine {
        self.setup().limits.grace = time;
        self
    }

    /// Replaces one of the services that the layers below look for.
    #[doc(hidden)]
    pub fn set_service<T: Send + Sync + 'static>(&mut self, service: T) -> &mut Engine {
        self.setup().services.set(Arc::new(service));
        self
    }

    #[doc(hidden)]
    pub fn change_service<T, R>(&mut self, change: impl FnOnce(&mut T) -> R) -> R
    where
        T: Clone + Default + Send + Sync + 'static,
    {
        let mut service = self.0.services.get::<T>().cloned().unwrap_or_default();
        let result = change(&mut service);
        self.set_service(service);
        result
    }

    fn connect_console(&mut self) -> &mut Engine {
        let console = self.0.stdio.console();
        self.set_service(console)
    }

    pub(super) fn setup(&mut self) -> &mut Setup {
        Arc::make_mut(&mut self.0)
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Engine").field("limits", &self.0.limits).finish_non_exhaustive()
    }
}
