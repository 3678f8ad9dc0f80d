//! `leat learn`: lessons and exercises in the terminal, and the checking of answers in files.

mod dialogue;
mod grade;
mod material;
mod page;
mod progress;

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueHint};
use leat::Engine;
use leat::inspect::course::{Exercise, Unit};
use leat::internal::inspect::{Ink, counted, inert, padding, width};
use miette::miette;

use crate::options::{Settings, refuse};
use crate::report;
use crate::run::read_script;
use material::Material;
use page::Page;
use progress::Progress;

#[derive(Args)]
pub struct LearnOptions {
    /// The number or name of a lesson or exercise, or a Markdown file or folder of your own [default: where you left off]
    #[arg(value_name = "LESSON_OR_PATH", value_hint = ValueHint::AnyPath)]
    what: Option<String>,
    /// After a folder, the lesson or exercise in it
    #[arg(value_name = "LESSON")]
    within: Option<String>,
    /// Lists the lessons and exercises, and which you have done
    #[arg(long, group = "action")]
    list: bool,
    /// Prints a lesson's script, or the file in which to answer an exercise
    #[arg(long, group = "action")]
    script: bool,
    /// Checks the answers in a file, or prints a table for a folder of students' answers
    #[arg(long, group = "action", value_name = "ANSWERS", value_hint = ValueHint::AnyPath)]
    check: Option<PathBuf>,
    /// Prints an exercise's next hint
    #[arg(long, group = "action")]
    hint: bool,
    /// Prints an exercise's solution
    #[arg(long, group = "action")]
    solution: bool,
    /// Tests the material itself: stated outputs, solutions and wrong answers
    #[arg(long, group = "action")]
    verify: bool,
}

/// Why the command ends early.
enum Halt {
    Io(io::Error),
    Report(miette::Report),
}

type Result<T = ()> = std::result::Result<T, Halt>;

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::Io(error)
    }
}

impl From<miette::Report> for Halt {
    fn from(report: miette::Report) -> Halt {
        Halt::Report(report)
    }
}

pub fn learn(settings: &Settings, options: LearnOptions) -> ExitCode {
    match act(settings, &options) {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => {}
        Err(Halt::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Halt::Io(error)) => report::print(&*miette!("the lesson cannot go on: {error}")),
        Err(Halt::Report(report)) => report::print(&*report),
    }
    ExitCode::FAILURE
}

/// `false` means that something that was checked is wrong.
fn act(settings: &Settings, options: &LearnOptions) -> Result<bool> {
    let (material, chosen) = Material::choose(options.what.as_deref(), options.within.as_deref())?;
    let progress = Progress::read(&material.key);
    let mut school =
        School { answers: sandbox(settings, &material)?, scripts: engine(settings), page: Page::new(), progress };
    let units = &material.course.units;
    let selected = chosen.map_or(&units[..], |at| &units[at..=at]);
    let exercise = || match selected {
        [unit] => {
            (unit, unit.exercise().unwrap_or_else(|| refuse(&format!("`{}` is a lesson, not an exercise", unit.id))))
        }
        _ => refuse("name an exercise, as in `leat learn e1 --hint`"),
    };
    match options {
        LearnOptions { list: true, .. } => school.list(units)?,
        LearnOptions { script: true, .. } => {
            school.page.line(&units[chosen.or(material.course.find("1")).unwrap_or(0)].script())?;
        }
        LearnOptions { hint: true, .. } => school.hint(exercise().0, exercise().1)?,
        LearnOptions { solution: true, .. } => school.solution(exercise().0, exercise().1)?,
        LearnOptions { verify: true, .. } => return school.verify(selected),
        LearnOptions { check: Some(folder), .. } if folder.is_dir() => {
            let is_optional = material.is_built_in() && chosen.is_none();
            return grade::grade(&mut school, selected, folder, is_optional);
        }
        LearnOptions { check: Some(file), .. } => return school.check_file(selected, file),
        _ => dialogue::take(&mut school, &material, chosen)?,
    }
    Ok(true)
}

/// For the scripts of lessons, which may do what any script may.
fn engine(settings: &Settings) -> Engine {
    // A lesson on parallel streams needs a second thread, even on one core.
    Settings { threads: settings.threads.or(Some(2)), ..settings.clone() }.engine()
}

/// For answers, which a lecturer has not read. They get limits, and no files but those in the material's `data`.
fn sandbox(settings: &Settings, material: &Material) -> Result<Engine> {
    let mut engine = Engine::new();
    engine.set_threads(settings.threads.unwrap_or(2).into()).set_optimize(!settings.no_opt);
    engine.set_timeout(settings.timeout.unwrap_or(Duration::from_secs(5)));
    engine.set_max_memory((settings.max_memory.unwrap_or(256) as usize).saturating_mul(1 << 20));
    if let Some(folder) = material.folder.as_ref().filter(|folder| folder.join("data").is_dir()) {
        engine.allow_read(folder.join("data"))?.set_working_folder(folder)?;
    }
    Ok(engine)
}

/// What every action works with.
struct School {
    scripts: Engine,
    answers: Engine,
    page: Page,
    progress: Progress,
}

impl School {
    fn list(&mut self, units: &[Unit]) -> Result {
        let widest = |text: fn(&Unit) -> &String| units.iter().map(|unit| width(&inert(text(unit)))).max().unwrap_or(0);
        let (ids, names) = (widest(|unit| &unit.id), widest(|unit| &unit.name));
        for unit in units {
            let mark = if self.progress.is_done(unit) { self.page.look.paint(Ink::Green, "✓") } else { " ".into() };
            let (id, name, title) = (inert(&unit.id), inert(&unit.name), inert(&unit.title));
            let verb = if unit.exercise().is_some() { "write  " } else { "predict" };
            self.page.line(&format!(
                "{mark} {}{id}  {name}{}  {verb}  {title}",
                padding(&id, ids),
                padding(&name, names)
            ))?;
        }
        Ok(())
    }

    /// Shows the first hint that the learner has not seen, or all of them if there is none.
    fn hint(&mut self, unit: &Unit, exercise: &Exercise) -> Result {
        let (seen, count) = (self.progress.hints(unit), exercise.hints.len());
        for (at, hint) in exercise.hints.iter().enumerate().filter(|(at, _)| *at == seen || seen >= count) {
            self.page.say(&format!("Hint {} of {count}: {hint}", at + 1))?;
        }
        if seen >= count {
            return self.page.say("There are no more hints.");
        }
        self.progress.add_hint(unit);
        Ok(())
    }

    fn solution(&mut self, unit: &Unit, exercise: &Exercise) -> Result {
        let Some(solution) = &exercise.solution else {
            return self.page.say("This exercise comes without a solution.");
        };
        self.page.say("One solution:")?;
        self.page.quote(solution, Ink::Cyan)?;
        self.page.say_all(&unit.explanation)
    }

    /// Judges an answer, shows the verdict, and says whether it is right.
    fn check(&mut self, unit: &Unit, exercise: &Exercise, name: &str, answer: &str) -> Result<bool> {
        let verdict = unit.judge(exercise, &self.answers, name, answer);
        self.page.verdict(exercise, &verdict)?;
        if verdict.mistake.is_none() {
            self.progress.finish(unit);
        }
        Ok(verdict.mistake.is_none())
    }

    fn check_file(&mut self, units: &[Unit], file: &Path) -> Result<bool> {
        let name = file.to_string_lossy();
        let text = read_script(&name)?;
        let exercises = units.iter().filter_map(|unit| Some((unit, unit.exercise()?)));
        let answered: Vec<_> =
            exercises.filter(|(unit, it)| units.len() == 1 || grade::answers(unit, it, file, &text)).collect();
        if answered.is_empty() {
            let help = "name the exercise, as in `leat learn e1 --check FILE`; `--script` prints a file to start from";
            return Err(miette!(help = help, "{} answers none of these exercises", inert(&name)).into());
        }
        answered.into_iter().try_fold(true, |are_right, (unit, exercise)| {
            self.page.title(unit)?;
            Ok(self.check(unit, exercise, &name, &text)? && are_right)
        })
    }

    fn verify(&mut self, units: &[Unit]) -> Result<bool> {
        let mut count = 0;
        for unit in units {
            for fault in unit.faults(if unit.exercise().is_some() { &self.answers } else { &self.scripts }) {
                self.page.line(&inert(&format!("{}: {fault}", unit.name)))?;
                count += 1;
            }
        }
        self.page.line(&format!("{} in {}.", counted(count, "fault"), counted(units.len() as u64, "file")))?;
        Ok(count == 0)
    }
}
