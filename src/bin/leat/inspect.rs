//! `leat explain` and `leat trace`.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};
use leat::RunOptions;
use leat::inspect::{Bounds, Explainer, Look, Tracer};
use leat::internal::library::io_reason;

use crate::options::{Input, Settings};
use crate::report;
use crate::run::Job;

#[derive(Args)]
pub struct TraceOptions {
    /// Prints the trace as JSON
    #[arg(long)]
    json: bool,
    /// Writes the trace to OUT, as a web page that needs nothing else
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    html: Option<PathBuf>,
    /// Cuts each pipeline's table off after about this many rows
    #[arg(long, value_name = "N", default_value_t = Bounds::default().rows as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=10_000))]
    rows: u32,
    /// Stops the script at a pipeline with no end in sight after N elements, or 10 seconds; 0 lets it run
    #[arg(long, value_name = "N", default_value_t = Bounds::default().stop_after.unwrap_or(0))]
    stop_after: u64,
    #[command(flatten)]
    input: Input,
}

pub fn explain(settings: &Settings, input: Input) -> ExitCode {
    let explainer = Explainer::default();
    let job = match Job::compile(settings, input) {
        Ok(job) => job,
        Err(status) => return status,
    };
    let outcome = job.run(&RunOptions::new().explain(&explainer));
    let shown = show(&format!("\n{}", explainer.report(look())));
    conclude(&job, outcome, shown)
}

pub fn trace(settings: &Settings, TraceOptions { json, html, rows, stop_after, input }: TraceOptions) -> ExitCode {
    let script = input.words.first().filter(|_| input.code.is_none());
    if let Some((script, page)) = script.zip(html.as_ref())
        && is_same_file(script.as_ref(), page)
    {
        crate::options::refuse("`--html` names the script itself; give the page a name of its own, such as trace.html");
    }
    let tracer = Tracer::new(Bounds { rows: rows as usize, stop_after: Some(stop_after).filter(|most| *most > 0) });
    let job = match Job::compile(settings, input) {
        Ok(job) => job,
        Err(status) => return status,
    };
    let outcome = job.run(&RunOptions::new().trace(&tracer));
    let trace = tracer.trace();
    let saved = html.as_ref().map_or(Ok(()), |page| save(page, &trace.html()));
    let shown = match html {
        _ if json => show(&trace.json()),
        Some(page) if saved.is_ok() => show(&format!("Wrote {}\n", page.display())),
        // The script has had its effects, so its trace must not be lost with the page.
        _ => show(&trace.table(table_look())),
    };
    let is_cut_off = |error: &leat::Error| error.kind() == leat::ErrorKind::Cancelled && tracer.has_stopped_script();
    conclude(&job, outcome.or_else(|error| if is_cut_off(&error) { Ok(()) } else { Err(error) }), saved.and(shown))
}

/// What standard output can show.
pub fn look() -> Look {
    look_or(Look::default().width)
}

/// The same for a trace, which a file or a pipe gets in 80 columns, to fit a handout.
pub fn table_look() -> Look {
    look_or(80)
}

/// The same for a result, of which a file or a pipe gets all, however wide.
pub fn result_look() -> Look {
    look_or(usize::MAX)
}

fn look_or(usual_width: usize) -> Look {
    let terminal = terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| usize::from(width.0));
    let asked = || std::env::var("COLUMNS").ok()?.parse().ok().filter(|width| *width > 0);
    Look { color: report::has_colour(&std::io::stdout()), width: terminal.or_else(asked).unwrap_or(usual_width) }
}

fn conclude(job: &Job, outcome: leat::Result<()>, written: miette::Result<()>) -> ExitCode {
    let status = job.conclude(outcome);
    written.inspect_err(|error| report::print(&**error)).map_or(ExitCode::FAILURE, |()| status)
}

fn show(text: &str) -> miette::Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(miette::miette!("cannot write to standard output: {}", io_reason(&error)))
        }
        _ => Ok(()),
    }
}

fn save(page: &Path, html: &str) -> miette::Result<()> {
    std::fs::write(page, html).map_err(|error| miette::miette!("cannot write {page:?}: {}", io_reason(&error)))
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}
