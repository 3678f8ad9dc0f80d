//! `Logger`.

use std::sync::Arc;

use parking_lot::Mutex;

use super::handler::Handler;
use super::level::Level;
use crate::library::declare::{Argument, Varargs, members};
use crate::library::system::RunState;
use crate::library::text::format_message;
use crate::library::{construct, read_constant};
use crate::memory::Weight;
use crate::value::{Array, Callable, Ctx, Native, NativeClass, Result, Str, Value, exception};

pub static LOGGER: NativeClass = NativeClass::new(
    "java.util.logging.Logger",
    "Writes messages to standard error, each under a line with the time and the logger's name.",
    &[],
    &[MEMBERS, SHORTHANDS],
)
.declared_as("class Logger");

/// The named loggers of a run. The dots in their names make a tree, whose root has the empty name.
#[derive(Default)]
pub struct Loggers(foldhash::HashMap<Str, Arc<Logger>>);

struct Logger {
    name: Option<Str>,
    settings: Mutex<Settings>,
}

struct Settings {
    /// Without one it has its parent's.
    level: Option<Level>,
    handlers: Vec<Arc<Handler>>,
    uses_parent_handlers: bool,
    weight: Weight,
}

impl Logger {
    fn new(name: Option<Str>) -> Logger {
        let is_root = name.as_ref().is_some_and(|name| name.is_empty());
        let settings = Settings {
            level: is_root.then_some(Level::INFO),
            handlers: Vec::from_iter(is_root.then(|| Arc::new(Handler::new()))),
            uses_parent_handlers: true,
            weight: Weight::new(2 * size_of::<Logger>()),
        };
        Logger { name, settings: Mutex::new(settings) }
    }

    fn named(cx: &Ctx, name: Str) -> Result<Arc<Logger>> {
        let loggers = &mut RunState::of(cx)?.loggers.lock().0;
        Ok(loggers.entry(name.clone()).or_insert_with(|| Arc::new(Logger::new(Some(name)))).clone())
    }

    /// The loggers above it, nearest first.
    fn ancestors(&self, cx: &mut Ctx) -> Result<Vec<Arc<Logger>>> {
        let (name, mut ancestors) = (self.name.as_deref().unwrap_or("."), Vec::new());
        for (dot, _) in name.rmatch_indices('.').filter(|(dot, _)| *dot > 0) {
            cx.spend(1 + dot / 64)?;
            ancestors.extend(RunState::of(cx)?.loggers.lock().0.get(&Str::from(&name[..dot])).cloned());
        }
        ancestors.extend((!name.is_empty()).then(|| Logger::named(cx, "".into())).transpose()?);
        Ok(ancestors)
    }

    fn is_loggable(&self, cx: &mut Ctx, level: Level) -> Result<bool> {
        let ancestors = self.ancestors(cx)?;
        let threshold = self.and(&ancestors).find_map(|logger| logger.settings.lock().level);
        Ok(level.passes(threshold.unwrap_or(Level::INFO)))
    }

    fn and<'a>(&'a self, ancestors: &'a [Arc<Logger>]) -> impl Iterator<Item = &'a Logger> {
        [self].into_iter().chain(ancestors.iter().map(|logger| &**logger))
    }

    /// How many handlers show a message of this level.
    fn audience(&self, cx: &mut Ctx, level: Level) -> Result<usize> {
        let (ancestors, mut count) = (self.ancestors(cx)?, 0);
        for logger in self.and(&ancestors) {
            let settings = logger.settings.lock();
            count += settings.handlers.iter().filter(|handler| level.passes(handler.level())).count();
            if !settings.uses_parent_handlers {
                break;
            }
        }
        cx.spend(count).map(|()| count)
    }

    /// `place` is a class and a method, or empty. `message` is a text or its supplier, and `extra` is a parameter, an
    /// array of them, or an exception, which may also come first.
    fn log(&self, cx: &mut Ctx, level: Level, place: &[&Value], message: &Value, extra: Option<&Value>) -> Result<()> {
        if !self.is_loggable(cx, level)? {
            return Ok(());
        }
        let (message, extra) = match extra {
            Some(supplier) if is_thrown(message) => (supplier, Some(message)),
            _ => (message, extra),
        };
        let message = match message {
            Value::Str(_) | Value::Null => message.clone(),
            supplier => Callable::new(supplier)?.call(cx, &[])?,
        };
        let count = self.audience(cx, level)?;
        if count == 0 {
            return Ok(());
        }
        let mut entry = stamp(cx)?;
        for (index, part) in place.iter().enumerate() {
            entry += if index > 0 { " " } else { "" };
            cx.write(&mut entry, part)?;
        }
        entry += if place.is_empty() { self.name.as_deref().unwrap_or("null") } else { "" };
        let mut text = cx.show(&message)?;
        if let Some(parameters) = extra.filter(|extra| !is_thrown(extra))
            && text.as_bytes().windows(2).any(|pair| pair[0] == b'{' && pair[1].is_ascii_digit())
        {
            // A faulty pattern is shown as it is.
            match Varargs::from_value(cx, parameters).and_then(|values| format_message(cx, &text, &values)) {
                Ok(filled) => text = filled.into(),
                Err(error) if error.halt().is_some() => return Err(error),
                Err(_) => {}
            }
        }
        entry += &format!("\n{}: {text}\n", level.name());
        if let Some(thrown) = extra.filter(|extra| is_thrown(extra)) {
            let trace = construct(cx, "StringWriter", &[])?;
            let printer = construct(cx, "PrintWriter", std::slice::from_ref(&trace))?;
            cx.call_method(thrown, "printStackTrace", &[printer])?;
            entry += &format!("{}\n", cx.show(&trace)?);
        }
        let (err, entry) = (read_constant(cx, "System", "err")?, [Value::from(entry)]);
        (0..count).try_for_each(|_| cx.call_method(&err, "print", &entry).map(drop))
    }
}

fn is_thrown(value: &Value) -> bool {
    exception::as_exception(value).is_some()
}

/// The local time and a space, if this build has `java.time`.
fn stamp(cx: &mut Ctx) -> Result<String> {
    if !cfg!(feature = "time") {
        return Ok(String::new());
    }
    let now = crate::library::call_static(cx, "LocalDateTime", "now", &[])?;
    crate::library::text::format(cx, "%tb %<td, %<tY %<tl:%<tM:%<tS %<Tp ", &[now])
}

impl Native for Logger {
    fn class(&self) -> &'static NativeClass {
        &LOGGER
    }
}

members! {
    static MEMBERS;

    /// The run's one logger of this name.
    /// Logger.getLogger("mill").getName() => mill
    /// java Logger: Logger getLogger(String)
    Static getLogger(cx, name: &Str) { Logger::named(cx, name.clone())? }

    /// The logger named `global`.
    /// Logger.getGlobal().getName() => global
    /// java Logger: Logger getGlobal()
    Static getGlobal(cx) { Logger::named(cx, "global".into())? }

    /// The name of the global logger.
    /// Logger.GLOBAL_LOGGER_NAME => global
    /// java Logger: String GLOBAL_LOGGER_NAME
    Constant GLOBAL_LOGGER_NAME(_cx): Pure { "global" }

    /// A new logger without a name.
    /// Logger.getAnonymousLogger().getName() => null
    /// java Logger: Logger getAnonymousLogger()
    Static getAnonymousLogger(_cx): Pure { Logger::new(None) }

    /// Logs a text, or what a supplier gives. Parameters for its `{0}` and `{1}`, or an exception, may follow.
    /// Logger.getGlobal().log(Level.INFO, "{0} left", 3); "done" => done
    /// java Logger: void log(Level, String)
    /// java Logger: void log(Level, Supplier<String>)
    /// java Logger: void log(Level, String, Object)
    /// java Logger: void log(Level, String, Object[])
    /// java Logger: void log(Level, String, Throwable)
    /// java Logger: void log(Level, Throwable, Supplier<String>)
    Method log(cx, this: &Logger, level: &Level, message: &Value, extra: Option<&Value>) {
        this.log(cx, *level, &[], message, extra)?
    }

    /// Like `log`, with the names of a class and a method in place of the logger's.
    /// Logger.getGlobal().logp(Level.INFO, "Mill", "run", "on"); "done" => done
    /// java Logger: void logp(Level, String, String, String)
    /// java Logger: void logp(Level, String, String, Supplier<String>)
    /// java Logger: void logp(Level, String, String, String, Object)
    /// java Logger: void logp(Level, String, String, String, Object[])
    /// java Logger: void logp(Level, String, String, String, Throwable)
    /// java Logger: void logp(Level, String, String, Throwable, Supplier<String>)
    Method logp(cx, this: &Logger, level: &Level, class: &Value, method: &Value, message: &Value, extra: Option<&Value>) {
        this.log(cx, *level, &[class, method], message, extra)?
    }

    /// Logs at `FINER` that a method starts, with any parameters.
    /// Logger.getGlobal().entering("Mill", "run"); "done" => done
    /// java Logger: void entering(String, String)
    /// java Logger: void entering(String, String, Object)
    /// java Logger: void entering(String, String, Object[])
    Method entering(cx, this: &Logger, class: &Value, method: &Value, parameters: Option<&Value>) {
        let count = parameters.map(|all| Varargs::from_value(cx, all)).transpose()?.map_or(0, |all| all.len());
        let gaps: String = (0..count).map(|index| format!(" {{{index}}}")).collect();
        this.log(cx, Level::FINER, &[class, method], &format!("ENTRY{gaps}").into(), parameters)?
    }

    /// Logs at `FINER` that a method ends, with any result.
    /// Logger.getGlobal().exiting("Mill", "run"); "done" => done
    /// java Logger: void exiting(String, String)
    /// java Logger: void exiting(String, String, Object)
    Method exiting(cx, this: &Logger, class: &Value, method: &Value, result: Option<&Value>) {
        this.log(cx, Level::FINER, &[class, method], &if result.is_some() { "RETURN {0}" } else { "RETURN" }.into(), result)?
    }

    /// Logs at `FINER` that a method throws.
    /// Logger.getGlobal().throwing("Mill", "run", new Exception()); "done" => done
    /// java Logger: void throwing(String, String, Throwable)
    Method throwing(cx, this: &Logger, class: &Value, method: &Value, thrown: &Value) {
        this.log(cx, Level::FINER, &[class, method], &"THROW".into(), Some(thrown))?
    }

    /// Whether it takes messages of this level. A handler may still hold them back.
    /// Logger.getGlobal().isLoggable(Level.FINE) => false
    /// java Logger: boolean isLoggable(Level)
    Method isLoggable(cx, this: &Logger, level: &Level) { this.is_loggable(cx, *level)? }

    /// The lowest level that it takes, or `null` if it follows its parent.
    /// Logger.getLogger("").getLevel() => INFO
    /// java Logger: Level getLevel()
    Method getLevel(_cx, this: &Logger): Reads { this.settings.lock().level }

    /// Sets the lowest level that it takes.
    /// var log = Logger.getAnonymousLogger(); log.setLevel(Level.OFF); log.getLevel() => OFF
    /// java Logger: void setLevel(Level)
    Method setLevel(cx, this: &Logger, level: &Value): Writes { this.settings.lock().level = Level::of_nullable(cx, level)?; }

    /// Its name.
    /// Logger.getGlobal().getName() => global
    /// java Logger: String getName()
    Method getName(_cx, this: &Logger): Pure { this.name.clone() }

    /// The nearest logger whose name starts its own, or else the root. The root gives `null`.
    /// Logger.getGlobal().getParent().getLevel() => INFO
    /// java Logger: Logger getParent()
    Method getParent(cx, this: &Logger) { this.ancestors(cx)?.into_iter().next() }

    /// Its own handlers. At first only the root has one.
    /// Logger.getLogger("").getHandlers().length => 1
    /// java Logger: Handler[] getHandlers()
    Method getHandlers(_cx, this: &Logger): Reads {
        Array::of_objects("Handler", this.settings.lock().handlers.iter().cloned().map(Value::from).collect())
    }

    /// Adds a handler.
    /// var log = Logger.getAnonymousLogger(); log.addHandler(new ConsoleHandler()); log.getHandlers().length => 1
    /// java Logger: void addHandler(Handler)
    Method addHandler(_cx, this: &Logger, handler: Arc<Handler>): Writes {
        let mut settings = this.settings.lock();
        settings.handlers.push(handler);
        settings.weight.add(4 * size_of::<usize>());
    }

    /// Removes a handler, if it has that one.
    /// var log = Logger.getAnonymousLogger(); log.removeHandler(null); log.getHandlers().length => 0
    /// java Logger: void removeHandler(Handler)
    Method removeHandler(_cx, this: &Logger, handler: &Value): Writes {
        let (handlers, unwanted) = (&mut this.settings.lock().handlers, handler.native::<Handler>());
        let found = handlers.iter().position(|own| unwanted.is_some_and(|unwanted| std::ptr::eq(&**own, unwanted)));
        found.map(|at| handlers.remove(at));
    }

    /// Whether its messages also go to its parent's handlers.
    /// Logger.getGlobal().getUseParentHandlers() => true
    /// java Logger: boolean getUseParentHandlers()
    Method getUseParentHandlers(_cx, this: &Logger): Reads { this.settings.lock().uses_parent_handlers }

    /// Sets whether its messages also go to its parent's handlers.
    /// var log = Logger.getAnonymousLogger(); log.setUseParentHandlers(false); log.getUseParentHandlers() => false
    /// java Logger: void setUseParentHandlers(boolean)
    Method setUseParentHandlers(_cx, this: &Logger, uses: bool): Writes { this.settings.lock().uses_parent_handlers = uses; }
}

macro_rules! shorthands {
    ($($name:ident $level:ident),*) => {
        members! {
            static SHORTHANDS;

            $(
                #[doc = concat!("Logs a text, or what a supplier gives, at the level `", stringify!($level), "`.")]
                #[doc = concat!("Logger.getGlobal().", stringify!($name), "(\"low tide\"); \"done\" => done")]
                #[doc = concat!("java Logger: void ", stringify!($name), "(String)")]
                #[doc = concat!("java Logger: void ", stringify!($name), "(Supplier<String>)")]
                Method $name(cx, this: &Logger, message: &Value) { this.log(cx, Level::$level, &[], message, None)? }
            )*
        }
    };
}

shorthands!(severe SEVERE, warning WARNING, info INFO, config CONFIG, fine FINE, finer FINER, finest FINEST);
