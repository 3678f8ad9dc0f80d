//! Running one input, and giving its value a name.

use std::time::{Duration, Instant};

use leat::inspect::{Explainer, Tracer};
use leat::internal::compile;
use leat::internal::inspect::inert;
use leat::internal::source::SourceId;
use leat::internal::syntax::{self, ast};
use leat::internal::value::{self, Ctx, Value};
use leat::{Error, ErrorKind, RunOptions};

use super::continuation::{self, Continued};
use super::save::Ending;
use super::shell::{Answer, Shell};
use super::{program, waiting};
use crate::inspect::{look, table_look};
use crate::screen::{PROGRESS_DELAY, measurement};

/// What looks on while an input runs.
pub enum Watch {
    Nothing,
    Clock,
    Plans(Explainer),
    Elements(Tracer),
}

/// Code that is ready to compile.
pub struct Input<'a> {
    /// The file that it was loaded from. A file's declarations are not listed.
    pub file: Option<&'a str>,
    pub text: &'a str,
    pub continued: Option<&'a Continued>,
}

struct Finished {
    /// `None` if the input has no value.
    outcome: Result<Option<Value>, Error>,
    time: Duration,
    pulled: u64,
}

impl Shell {
    /// Runs what the user typed, which may continue the previous expression.
    pub fn evaluate(&mut self, text: &str, watch: Watch) -> Answer {
        if program::code_tokens(text).next().is_none() && !syntax::is_unfinished(text) {
            return Ok(());
        }
        self.refuse_dropped(text)?;
        if let Some(tree) = waiting::declarations_in(text) {
            return self.declare(text, &tree, &watch);
        }
        let continued = if continuation::is_continuation(text) { Some(self.continued(text)?) } else { None };
        let text = continued.as_ref().map_or(text, |continued| &continued.text);
        self.run(Input { file: None, text, continued: continued.as_ref() }, &watch)
    }

    pub fn run(&mut self, input: Input, watch: &Watch) -> Answer {
        let source = input.file.map_or_else(|| self.next_source(), str::to_owned);
        let code = self.session.prepare(&source, input.text).map_err(|error| self.fail_run(&error))?;
        self.run_compiled(&code, input, watch)
    }

    /// What errors call the next input.
    pub fn next_source(&mut self) -> String {
        self.inputs += 1;
        format!("input {}", self.inputs)
    }

    pub fn run_compiled(&mut self, code: &compile::Script, input: Input, watch: &Watch) -> Answer {
        let Ok(tree) = syntax::parse(input.text, SourceId(0)) else { return Ok(()) };
        self.revive(&tree);
        let main = program::call_of_main(&tree);
        // Of a program, it is `main` that is watched.
        let own_watch = if main.is_some() { &Watch::Nothing } else { watch };
        let finished = self.execute(code, own_watch);
        let reported = self.report_watch(own_watch, &finished);

        let expression = program::last_expression(&tree).map(|it| program::text_of(input.text, it.span));
        if let Some(expression) = expression {
            self.last_expression = Some(input.continued.map_or(expression, |it| &it.in_full).to_owned());
        }
        let value = match finished.outcome {
            Ok(value) => value,
            Err(error) => {
                self.give_defaults(input.text, &tree);
                return self.abandon(input.text, &error, watch).and(reported);
            }
        };
        let name = self.keep(&input, &tree, value, &code.result);
        self.remember(&input, &tree, name.as_deref());
        reported?;
        match input.file {
            Some(file) => self.note(&format!("loaded {}", inert(file)))?,
            None => self.echo_declarations(&tree, name.as_deref())?,
        }
        name.map_or(Ok(()), |name| self.echo(&name))?;
        main.map_or(Ok(()), |call| {
            self.note(&format!("running {call}"))?;
            self.run(Input { file: None, text: &call, continued: None }, watch)
        })
    }

    fn execute(&self, code: &compile::Script, watch: &Watch) -> Finished {
        let (mut time, mut pulled) = Default::default();
        let run = |cx: &mut Ctx| {
            let value = code.run(cx, &[])?;
            Ok(Some(value).filter(|value| !(value.is_null() && cx.returned_void)))
        };
        let options = match watch {
            Watch::Nothing | Watch::Clock => RunOptions::new(),
            Watch::Plans(explainer) => RunOptions::new().explain(explainer),
            Watch::Elements(tracer) => RunOptions::new().trace(tracer),
        };
        let outcome = self.enter_with(&options, |cx| {
            let start = Instant::now();
            let outcome = run(cx);
            cx.report();
            (time, pulled) = (start.elapsed(), cx.budget.pulled());
            outcome
        });
        Finished { outcome, time, pulled }
    }

    /// Runs script code so that Ctrl-C stops it, and shows its progress if it takes long.
    pub fn enter<T>(&self, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> leat::Result<T> {
        self.enter_with(&RunOptions::new(), body)
    }

    fn enter_with<T>(&self, options: &RunOptions, body: impl FnOnce(&mut Ctx) -> value::Result<T>) -> leat::Result<T> {
        let _running = self.interrupts.allow();
        self.session.enter(options, |cx| {
            let _progress = self.screen.show_progress(cx.budget.clone());
            body(cx)
        })
    }

    fn report_watch(&self, watch: &Watch, &Finished { time, pulled, .. }: &Finished) -> Answer {
        match watch {
            Watch::Nothing if time < PROGRESS_DELAY || !self.screen.is_live() => Ok(()),
            Watch::Nothing => self.note(&measurement(time, pulled)),
            Watch::Clock => self.say(&measurement(time, pulled)),
            Watch::Plans(explainer) => self.say(explainer.report(look()).trim_end()),
            Watch::Elements(tracer) => self.say(tracer.trace().table(table_look()).trim_end()),
        }
    }

    /// Gives zero to the primitive variables that a failed input has declared but not reached.
    fn give_defaults(&mut self, text: &str, tree: &ast::Script) {
        let is_unset = |it: &&ast::Variable| self.session.declared().get(&it.name.text).is_some_and(|it| it.is_null());
        let unset = tree.statements.iter().flat_map(program::declared_in).filter(is_unset);
        let declarations: String = unset.filter_map(|variable| program::primitive_default(text, variable)).collect();
        if let Ok(code) = self.session.prepare("defaults", &declarations) {
            drop(self.session.enter(&RunOptions::new(), |cx| code.run(cx, &[])));
        }
    }

    /// Records and reports an input that did not reach its end.
    fn abandon(&mut self, text: &str, error: &Error, watch: &Watch) -> Answer {
        let ending = if error.kind() == ErrorKind::Exception { Ending::Threw } else { Ending::Stopped };
        self.transcript.record(text, ending);
        // A trace that is cut off says so itself.
        let is_cut_off = matches!(watch, Watch::Elements(tracer) if tracer.has_stopped_script());
        if is_cut_off && error.kind() == ErrorKind::Cancelled { Ok(()) } else { Err(self.fail_run(error)) }
    }

    /// Records an input, and gives the variable that holds its value: a new numbered one, unless there is one already.
    fn keep(&mut self, input: &Input, tree: &ast::Script, value: Option<Value>, ty: &compile::Type) -> Option<String> {
        let holder = program::named_variable(tree).filter(|name| self.session.declared().get(name).is_some());
        let Some(value) = value.filter(|_| holder.is_none()) else {
            self.transcript.record(input.text, Ending::Finished);
            return holder.map(str::to_owned);
        };
        let name = input.continued.and_then(|it| it.target_for(&value)).unwrap_or_else(|| self.next_result());
        self.session.declare(&name, value, ty.clone());
        self.transcript.record(input.text, Ending::Gave(name.clone()));
        Some(name)
    }

    /// Counts on from the highest in use, which a loaded file may have declared.
    fn next_result(&self) -> String {
        let variables = self.session.declared().variables();
        let numbers = variables.iter().filter_map(|(name, _)| name.strip_prefix('$')?.parse::<u32>().ok());
        format!("${}", u64::from(numbers.max().unwrap_or(0)) + 1)
    }
}
