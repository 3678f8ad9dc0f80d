//! `leat learn`: predict what a script prints, then see its trace.

mod lesson;

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

use clap::Args;
use leat::Script;
use leat::internal::inspect::{Bounds, Trace};
use leat::internal::inspect::{Ink, Look, Tracer, inert};

use crate::inspect::{look, traced_engine};
use crate::options::{Settings, refuse};
use crate::report;
use lesson::Lesson;

/// Prose is hard to read in longer lines.
const PROSE_WIDTH: usize = 90;

#[derive(Args)]
pub struct LearnOptions {
    /// The number or name of the lesson to start at
    #[arg(default_value = "1")]
    lesson: String,
    /// Lists the lessons
    #[arg(long)]
    list: bool,
    /// Prints the lesson's script alone, to change it or to trace it
    #[arg(long, conflicts_with = "list")]
    script: bool,
}

pub fn learn(settings: &Settings, options: LearnOptions) -> ExitCode {
    let lessons = Lesson::all();
    let Some(first) = lessons.iter().position(|lesson| lesson.is_called(&options.lesson)) else {
        refuse(&format!("there is no lesson `{}`; `leat learn --list` lists them", inert(&options.lesson)));
    };
    let mut out = io::stdout();
    let outcome = if options.list {
        lessons.iter().try_for_each(|it| writeln!(out, "{:2}  {:16} {}", it.number, it.name, it.title))
    } else if options.script {
        writeln!(out, "{}", lessons[first].script)
    } else {
        // The lesson on parallel streams needs a second thread, even on one core.
        let settings = Settings { threads: settings.threads.or(Some(2)), ..settings.clone() };
        Course { settings, look: look(), is_live: io::stdin().is_terminal(), out }.take(&lessons, first)
    };
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            report::print(&*miette::miette!("the lesson cannot go on: {error}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

struct Course {
    settings: Settings,
    look: Look,
    /// Whether someone is typing the answers.
    is_live: bool,
    out: io::Stdout,
}

impl Course {
    fn take(&mut self, lessons: &[Lesson], first: usize) -> io::Result<()> {
        let mut results = Vec::new();
        let mut unfinished = None;
        for lesson in &lessons[first..] {
            let goes_on =
                results.is_empty() || !self.is_live || self.ask("\nEnter for the next lesson, q to stop: ")?.is_some();
            let result = if goes_on { self.teach(lesson, lessons.len(), results.is_empty())? } else { None };
            let Some(is_right) = result else {
                unfinished = Some(lesson.number);
                break;
            };
            results.push(is_right);
        }
        let right = results.iter().filter(|is_right| **is_right).count();
        let score =
            if results.is_empty() { String::new() } else { format!("You predicted {right} of {}. ", results.len()) };
        let advice = match unfinished {
            Some(number) => format!("`leat learn {number}` goes on from here."),
            None => "That was the last lesson. `leat trace -e CODE` shows any pipeline of your own.".into(),
        };
        self.say(&(score + &advice))
    }

    /// Gives one lesson, and says whether the prediction was right. `None` means that the learner has left.
    fn teach(&mut self, lesson: &Lesson, count: usize, is_first: bool) -> io::Result<Option<bool>> {
        let title = format!("Lesson {} of {count}: {}", lesson.number, lesson.title);
        writeln!(self.out, "\n{}\n{}", self.look.paint(Ink::Bold, &title), "═".repeat(title.len()))?;
        self.say(lesson.introduction)?;
        self.quote(lesson.script, Ink::Cyan)?;
        let hint = " Type it all on one line, with spaces between. Enter alone shows the answer, and q stops.";
        self.say(&format!("What does it print?{}", if is_first { hint } else { "" }))?;

        let trace = self.run(lesson).map_err(io::Error::other)?;
        let output: String = trace.steps.iter().filter(|step| step.kind.is_print()).map(|step| &*step.text).collect();
        let Some(prediction) = self.read_prediction(&output)? else { return Ok(None) };
        let is_right = words(&prediction) == words(&output);
        let verdict = if is_right { self.look.paint(Ink::Green, "Right.") } else { difference(&prediction, &output) };
        writeln!(self.out, "\n{}", format!("{verdict} It prints:").trim_start())?;
        self.quote(&output, Ink::Bold)?;
        write!(self.out, "\n{}", trace.table(self.look))?;
        lesson.explanation.split("\n\n").try_for_each(|paragraph| self.say(paragraph))?;
        let advice = format!("To experiment: leat learn {} --script > try.leat; leat trace try.leat", lesson.number);
        writeln!(self.out, "{}", self.look.paint(Ink::Faint, &advice))?;
        Ok(Some(is_right))
    }

    fn run(&self, lesson: &Lesson) -> leat::Result<Trace> {
        let tracer = Tracer::new(Bounds::default());
        let (engine, _diversion) = traced_engine(&self.settings, &tracer);
        let script = Script::named(&engine, lesson.name, lesson.script)?;
        script.run_and_show(|_, _| Ok(()))?;
        Ok(tracer.trace(script.sources()))
    }

    /// Reads a line, and more for as long as they are a right beginning: some learners type a line for each line.
    fn read_prediction(&mut self, output: &str) -> io::Result<Option<String>> {
        let Some(mut prediction) = self.ask("> ")? else { return Ok(None) };
        let (expected, mut has_ended) = (words(output), prediction.is_empty());
        while !has_ended && words(&prediction).len() < expected.len() && expected.starts_with(&words(&prediction)) {
            let more = self.ask("and then> ")?.unwrap_or_default();
            has_ended = more.is_empty();
            prediction = format!("{prediction} {more}");
        }
        Ok(Some(prediction))
    }

    /// The next line of input. `None` at its end, or if the learner wants to stop.
    fn ask(&mut self, prompt: &str) -> io::Result<Option<String>> {
        write!(self.out, "{}", if self.is_live { prompt } else { "" })?;
        self.out.flush()?;
        let mut bytes = Vec::new();
        let has_line = io::stdin().lock().read_until(b'\n', &mut bytes)? > 0;
        let line = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim().to_owned();
        if has_line && !self.is_live {
            writeln!(self.out, "{}", format!("{prompt}{}", inert(&line)).trim_end())?;
        }
        Ok(Some(line).filter(|line| has_line && !["q", "quit", "exit", ":q", ":quit"].contains(&line.as_str())))
    }

    fn say(&mut self, paragraph: &str) -> io::Result<()> {
        let prose = Look { width: self.look.width.min(PROSE_WIDTH), ..self.look };
        let text = prose.wrap(paragraph.split_whitespace(), " ", 0);
        // Every second piece is code.
        let piece = |(at, piece): (usize, &str)| prose.paint(if at % 2 == 1 { Ink::Cyan } else { Ink::Plain }, piece);
        writeln!(self.out, "\n{}", if prose.color { text.split('`').enumerate().map(piece).collect() } else { text })
    }

    fn quote(&mut self, text: &str, ink: Ink) -> io::Result<()> {
        writeln!(self.out)?;
        text.lines()
            .try_for_each(|line| writeln!(self.out, "{}", format!("    {}", self.look.paint(ink, line)).trim_end()))
    }
}

/// What counts in a prediction. Line breaks, commas, brackets and quotes do not.
fn words(text: &str) -> Vec<&str> {
    text.split(|char: char| char.is_whitespace() || ",;=[]{}\"'".contains(char))
        .filter(|word| !word.is_empty())
        .collect()
}

/// Where a prediction first goes wrong.
fn difference(prediction: &str, output: &str) -> String {
    let (predicted, printed) = (words(prediction), words(output));
    let same = predicted.iter().zip(&printed).take_while(|(left, right)| left == right).count();
    let place = printed[..same].last().map_or("First".into(), |word| format!("After {word}"));
    match (predicted.get(same), printed.get(same)) {
        _ if predicted.is_empty() => String::new(),
        (Some(guess), Some(word)) => format!("Not quite. {place} comes {word}, not {}.", inert(guess)),
        (None, Some(word)) => format!("Not quite. {place} comes {word}."),
        (_, None) => format!("Not quite. {place} comes nothing more."),
    }
}
