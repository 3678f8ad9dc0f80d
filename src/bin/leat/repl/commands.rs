//! The commands, each declared once for dispatch, help and completion.

use std::path::PathBuf;

use leat::Dialect;
use leat::inspect::{Explainer, Tracer};
use leat::internal::inspect::{Ink, fit, inert};
use leat::internal::source::nearest;
use leat::internal::value::ClassKind;
use miette::miette;

use super::continuation::is_continuation;
use super::evaluate::{Input, Watch};
use super::program::one_line;
use super::shell::{Answer, Shell, Stop};
use crate::inspect::look;
use crate::run::read_script;

pub struct Command {
    pub name: &'static str,
    pub takes: Takes,
    help: &'static str,
    run: fn(&mut Shell, &str) -> Answer,
}

/// What follows a command's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Name,
    Code,
    File,
}

pub static COMMANDS: &[Command] = &[
    command("help", Takes::Nothing, "Shows this list", help),
    command("doc", Takes::Name, "Describes a class or a method, with an example", |shell, name| shell.doc(name)),
    command("explain", Takes::Code, "Runs it, and shows each pipeline's flags, rules and plan", |shell, code| {
        watch(shell, code, Watch::Plans(Explainer::default()))
    }),
    command("trace", Takes::Code, "Runs it, and shows what happens to each element", |shell, code| {
        watch(shell, code, Watch::Elements(Tracer::default()))
    }),
    command("time", Takes::Code, "Runs it, and shows its time and the elements pulled", |shell, code| {
        watch(shell, code, Watch::Clock)
    }),
    command("type", Takes::Code, "Shows its type, and runs nothing", show_type),
    command("vars", Takes::Nothing, "Lists the variables and functions with their types, and the classes", variables),
    command("list", Takes::Name, "Lists the inputs, or those with this name or number", Shell::list),
    command("edit", Takes::Name, "Opens the last input in your editor, or those with this name or number", Shell::edit),
    command("drop", Takes::Name, "Forgets a variable, function or type", Shell::drop_names),
    command("history", Takes::Nothing, "Lists all that you have typed", Shell::history),
    command("resources", Takes::Nothing, "Lists the files that are open", resources),
    command("load", Takes::File, "Runs a script in this session", load),
    command("save", Takes::File, "Writes this session as a script", |shell, file| shell.save(&path(file), false)),
    command("save!", Takes::File, "The same, replacing a file that exists", |shell, file| {
        shell.save(&path(file), true)
    }),
    command("java", Takes::Nothing, "Goes to a session in the Java dialect", |shell, _| shell.switch(Dialect::Java)),
    command("leat", Takes::Nothing, "Goes to the session in the leat dialect", |shell, _| shell.switch(Dialect::Leat)),
    command("reset", Takes::Nothing, "Forgets all that was declared", |shell, _| {
        shell.reset();
        shell.note("the session is empty again")
    }),
    command("quit", Takes::Nothing, "Leaves, as /exit and Ctrl-D do", |_, _| Err(Stop::Quit(None))),
];

/// The names that jshell and other REPLs have for them.
pub static ALIASES: &[(&str, &str)] =
    &[("exit", "quit"), ("?", "help"), ("open", "load"), ("methods", "vars"), ("types", "vars")];

/// The commands that their first letter stands for, although others start with it too.
const PREFERRED: [&str; 4] = ["doc", "explain", "help", "load"];

const ADVICE: &str = "
Commands start with : or /, and may be cut short (:q).
With no CODE, a command takes the last expression.

Results are numbered: $1, $2 ...
A line that starts with . continues the previous expression.
Tab completes, Up recalls, Ctrl-R searches and Alt-Enter adds a line.
Ctrl-C stops a run, or discards what is typed.";

const fn command(name: &'static str, takes: Takes, help: &'static str, run: fn(&mut Shell, &str) -> Answer) -> Command {
    Command { name, takes, help, run }
}

/// A command as it was typed.
#[derive(Clone, Copy)]
pub struct Invocation<'a> {
    pub name: &'a str,
    /// The rest of the text, from its first character that is not white space.
    pub argument: &'a str,
}

impl<'a> Invocation<'a> {
    /// `None` for code, which `//` and `/*` start.
    pub fn of(text: &'a str) -> Option<Invocation<'a>> {
        let rest =
            text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}').strip_prefix([':', '/'])?;
        let (name, argument) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let is_command = rest.is_empty() || name.starts_with(|first: char| first.is_alphabetic() || first == '?');
        is_command.then(|| Invocation { name: name.trim_end_matches(';'), argument: argument.trim_start() })
    }

    /// The command with this name, or the only one that starts so.
    pub fn command(self) -> Option<&'static Command> {
        let name = ALIASES.iter().find(|(alias, _)| *alias == self.name).map_or(self.name, |(_, name)| name);
        let name = PREFERRED.into_iter().find(|it| name.len() == 1 && it.starts_with(name)).unwrap_or(name);
        let exact = COMMANDS.iter().find(|command| command.name == name);
        exact.or_else(|| if let [only] = self.completions()[..] { Some(only) } else { None })
    }

    fn completions(self) -> Vec<&'static Command> {
        COMMANDS.iter().filter(|it| it.name.starts_with(self.name) && !it.name.ends_with('!')).collect()
    }

    pub fn takes(self) -> Option<Takes> {
        self.command().map(|command| command.takes)
    }
}

impl Command {
    fn usage(&self) -> String {
        let argument = match self.takes {
            Takes::Nothing => "",
            Takes::Name => " [NAME]",
            Takes::Code => " [CODE]",
            Takes::File => " FILE",
        };
        format!(":{}{argument}", self.name)
    }
}

impl Shell {
    pub fn command(&mut self, invocation: Invocation) -> Answer {
        let command = invocation.command().ok_or_else(|| self.fail(unknown(invocation)))?;
        let (name, argument) = (command.name, invocation.argument.trim_end());
        let usage = || format!("write `{}`", command.usage());
        match (command.takes, argument.is_empty()) {
            (Takes::File, true) => Err(self.fail(miette!(help = usage(), "`:{name}` needs a file"))),
            (Takes::Nothing, false) if name != "help" => {
                Err(self.fail(miette!(help = usage(), "`:{name}` takes no argument")))
            }
            _ => (command.run)(self, argument),
        }
    }
}

fn unknown(invocation: Invocation) -> miette::Report {
    let names = COMMANDS.iter().map(|command| command.name).chain(ALIASES.iter().map(|(alias, _)| *alias));
    let mut near: Vec<_> = invocation.completions().iter().map(|command| command.name).collect();
    if near.is_empty() || invocation.name.is_empty() {
        near = Vec::from_iter(nearest(invocation.name, names));
    }
    let help = match near.is_empty() {
        true => "`:help` lists the commands".to_owned(),
        false => format!("did you mean `:{}`?", near.join("` or `:")),
    };
    miette!(help = help, "unknown command `:{}`", fit(&inert(invocation.name), 40))
}

fn help(shell: &mut Shell, topic: &str) -> Answer {
    let line =
        |command: &Command| format!("{} {}", look().paint(Ink::Bold, &format!("{:16}", command.usage())), command.help);
    let name = topic.trim_start_matches([':', '/']);
    match COMMANDS.iter().find(|command| command.name == name) {
        Some(command) => shell.say(&line(command)),
        None if !topic.is_empty() => shell.doc(topic),
        None => shell.say(&COMMANDS.iter().map(line).chain([ADVICE.to_owned()]).collect::<Vec<_>>().join("\n")),
    }
}

fn watch(shell: &mut Shell, code: &str, watch: Watch) -> Answer {
    if !code.is_empty() {
        return shell.evaluate(code, watch);
    }
    let help = "give the command some code, as in `:trace range(0, 3).sum()`";
    let last = shell.last_expression.clone();
    let last = last.ok_or_else(|| shell.fail(miette!(help = help, "there is no expression to run again")))?;
    shell.note(&format!("running again: {}", one_line(&last)))?;
    shell.evaluate(&last, watch)
}

fn show_type(shell: &mut Shell, code: &str) -> Answer {
    let no_expression =
        |message| shell.fail(miette!(help = "write one, as in `:type range(0, 3).boxed()`", "{message}"));
    let code = match &shell.last_expression {
        _ if is_continuation(code) => format!("{}{code}", shell.previous()?.name),
        _ if !code.is_empty() => code.to_owned(),
        Some(last) => last.clone(),
        None => return Err(no_expression("there is no expression yet")),
    };
    shell.refuse_dropped(&code)?;
    let ty = shell.session.type_of(&code).map_err(|error| shell.fail_run(&error))?;
    shell.say(&ty.ok_or_else(|| no_expression("only an expression has a type"))?)
}

fn variables(shell: &mut Shell, _: &str) -> Answer {
    let declared = shell.session.declared();
    let (mut variables, mut functions, mut types) = (declared.variables(), declared.functions(), declared.types());
    let dropped = &shell.transcript.dropped;
    variables.retain(|(name, _)| !dropped.contains(*name));
    functions.retain(|(name, _)| !dropped.contains(*name));
    types.retain(|class| !dropped.contains(&class.simple_name));
    if variables.is_empty() && functions.is_empty() && types.is_empty() {
        return shell.note("nothing is declared");
    }
    variables
        .iter()
        .try_for_each(|(name, _)| shell.echo_briefly(&(declared.type_of(name).unwrap_or_default() + " "), name))?;
    functions.iter().try_for_each(|(_, signature)| shell.say(signature))?;
    types.iter().try_for_each(|class| {
        let kind = match class.kind {
            ClassKind::Plain | ClassKind::Exception => "class",
            ClassKind::Record => "record",
            ClassKind::Enum => "enum",
            ClassKind::Interface => "interface",
        };
        shell.say(&format!("{kind} {}", class.simple_name))
    })
}

fn resources(shell: &mut Shell, _: &str) -> Answer {
    let (open, sources) = (shell.session.leaks().open_resources(), shell.session.sources());
    if open.is_empty() {
        return shell.note("nothing is open");
    }
    open.iter().try_for_each(|resource| {
        let place = sources.get(resource.span.source).map_or(String::new(), |source| {
            format!(", opened at {}:{}", inert(&source.name), source.line_of(resource.span.start))
        });
        shell.say(&format!("{} {:?}{place}", resource.kind.noun(), &*resource.path))
    })
}

fn load(shell: &mut Shell, file: &str) -> Answer {
    // To `read_script`, a lone `-` is standard input.
    let file = if file == "-" { "./-".into() } else { path(file).to_string_lossy().into_owned() };
    let text = read_script(&file).map_err(|report| shell.fail(report))?;
    shell.refuse_dropped(&text)?;
    shell.run(Input { file: Some(&file), text: &text, continued: None }, &Watch::Nothing)
}

/// The file that an argument names. It may be in quotes, and may start with `~/`.
fn path(argument: &str) -> PathBuf {
    let unquoted = ['"', '\''].into_iter().find_map(|quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let name = unquoted.unwrap_or(argument);
    name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or_else(|| name.into())
}
