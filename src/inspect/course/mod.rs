//! Lessons and exercises: reading them from Markdown, and judging a learner's answer.
//!
//! Nothing here touches a file or a terminal, so the command line and a browser teach from the same code.
//!
//! ```
//! use leat::inspect::course::Course;
//!
//! let course = Course::built_in();
//! let unit = &course.units[course.find("evens").unwrap()];
//! let exercise = unit.exercise().unwrap();
//! let verdict = unit.judge(exercise, &leat::Engine::new(), "answer", exercise.solution.as_ref().unwrap());
//! assert!(verdict.mistake.is_none());
//! ```

mod answer;
mod built_in;
mod checks;
mod judge;
mod markdown;
mod outcome;
mod prediction;
mod unit;

pub use checks::Check;
pub use judge::{Mistake, Verdict};
pub use outcome::Outcome;
pub use prediction::Prediction;
pub use unit::{Exercise, Task, Unit};

use super::trace::Trace;
use crate::source::Dialect;

/// Lessons and exercises, in the order in which they are taken.
pub struct Course {
    pub units: Vec<Unit>,
}

impl Course {
    /// A course from the name and the text of each of its files.
    ///
    /// # Errors
    /// A message that names the file and what it lacks.
    pub fn parse<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Course, String> {
        let mut units = Vec::<Unit>::new();
        for (position, (file, text)) in (1..).zip(files) {
            let mut unit = Unit::parse(file, text, position).map_err(|fault| format!("{file}: {fault}"))?;
            if units.iter().any(|earlier| earlier.name == unit.name) {
                return Err(format!("{file}: an earlier file is called `{}` too; rename one of them", unit.name));
            } else if units.iter().any(|earlier| earlier.id == unit.id) {
                unit.id.clone_from(&unit.name);
            }
            units.push(unit);
        }
        Ok(Course { units })
    }

    /// The position of the unit with this number or name.
    pub fn find(&self, wanted: &str) -> Option<usize> {
        self.units.iter().position(|unit| unit.is_called(wanted))
    }
}

/// Runs scripts under a tracer. An engine does, within whatever limits it has.
pub trait Runner {
    /// Runs a script to its end.
    ///
    /// # Errors
    /// If the script does not compile.
    fn run(&self, dialect: Dialect, name: &str, text: &str) -> Result<Run, Failure>;
}

pub struct Run {
    /// The value of the script's last expression, if it has one.
    pub result: Result<Option<Outcome>, Failure>,
    pub trace: Trace,
}

pub struct Failure {
    /// The simple name of the class that was thrown.
    pub exception: Option<String>,
    /// Whether the script was stopped because it went on and on.
    pub is_endless: bool,
    pub report: Box<dyn miette::Diagnostic + Send + Sync>,
}
