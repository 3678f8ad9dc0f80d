//! Runs a script from a file or from the command line.

use std::process::ExitCode;
use std::sync::Arc;

use leat::compile::{Environment, Options, Script};
use leat::library::{files::Access, system::Console};
use leat::source::{Diagnostic, Source, SourceId};
use leat::value::{Budget, Cause, Ctx, Halt, Limits, Services};
use leat::vm::ScriptArguments;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let (source, arguments, prints_value) = match &*words {
        [flag, code, arguments @ ..] if flag == "-e" => {
            (Source { name: "-e".into(), text: code.clone() }, arguments, true)
        }
        [command, file, arguments @ ..] if command == "run" => match std::fs::read_to_string(file) {
            Ok(text) => (Source { name: file.clone(), text }, arguments, false),
            Err(error) => {
                eprintln!("cannot read {file}: {error}");
                return ExitCode::FAILURE;
            }
        },
        _ => {
            eprintln!("usage: leat run FILE [ARGS] | leat -e CODE");
            return ExitCode::from(2);
        }
    };
    run(&source, arguments, prints_value).unwrap_or_else(|diagnostic| {
        eprintln!("error: {}", diagnostic.message);
        for label in &diagnostic.labels {
            let text = source.text.get(label.span.start as usize..label.span.end as usize).unwrap_or_default();
            eprintln!("  {}:{}: `{text:.80}` {}", source.name, source.line_of(label.span.start), label.text);
        }
        diagnostic.help.iter().for_each(|help| eprintln!("  help: {help}"));
        ExitCode::FAILURE
    })
}

fn run(source: &Source, arguments: &[String], prints_value: bool) -> Result<ExitCode, Diagnostic> {
    let tree = leat::syntax::parse(&source.text, SourceId(0))?;
    let script = Script::compile(&tree, &Environment::default(), &Options::default())?;
    let mut services = Services::default();
    services.set(Arc::new(ScriptArguments(arguments.to_vec())));
    let console = Arc::new(Console::standard());
    services.set(console.clone());
    services.set(Arc::new(Access::everything()));
    let budget = Budget::new(Limits { memory: Some(1 << 30), ..Limits::default() }, Arc::default(), 0);
    let cx = &mut Ctx::new(script.instantiate(), Arc::new(services), Arc::new(budget));
    let outcome = script.run(cx, &[]).and_then(|value| {
        if prints_value && !(value.is_null() && cx.returned_void) {
            console.println(&cx.show(&value)?)?;
        }
        Ok(())
    });
    let Err(error) = outcome.and(console.flush()) else { return Ok(ExitCode::SUCCESS) };
    let message = match &error.cause {
        Cause::Halted(Halt::Exit(status)) => return Ok(ExitCode::from(*status as u8)),
        Cause::Halted(halt) => format!("{halt:?}"),
        Cause::Thrown(exception) => cx.show(exception).map_or_else(|_| exception.sketch(), |text| text.to_string()),
    };
    let mut diagnostic = Diagnostic::new(message).label(error.span, "");
    diagnostic.labels.extend(error.labels.iter().cloned());
    Err(Diagnostic { help: error.help.clone(), ..diagnostic })
}
