//! Taking a course in the terminal, one lesson or exercise after another.

use std::io::{self, BufRead, IsTerminal};

use leat::Dialect;
use leat::inspect::course::{Exercise, Prediction, Runner, Task, Unit};
use leat::internal::inspect::{Ink, inert};
use leat::internal::syntax::is_unfinished;
use miette::miette;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::material::Material;
use super::{Result, School};
use crate::{external_editor, report};

const EXERCISE_HELP: &str = "Type the expression that goes in place of the dots. Up recalls your last try, and a line that \
    starts with a dot continues it. You can also type `hint`, `edit` for your own editor, `solution`, `skip` or `q`.";
const LESSON_HELP: &str = " Type it all on one line, with spaces between. Enter alone shows the answer, and q stops.";

struct Dialogue<'a> {
    school: &'a mut School,
    /// The command that takes this course.
    command: &'a str,
    /// The line editor, if someone is typing the answers.
    editor: Option<DefaultEditor>,
    /// Whether each prediction was right, and whether each exercise was solved.
    predictions: Vec<bool>,
    exercises: Vec<bool>,
}

/// Goes through the course from the `chosen` unit, or from where the learner left off.
pub fn take(school: &mut School, material: &Material, chosen: Option<usize>) -> Result {
    let (units, command) = (&material.course.units, &*material.command);
    let first = chosen.or(school.progress.next(units)).unwrap_or(0);
    let done = units.iter().filter(|unit| school.progress.is_done(unit)).count();
    if chosen.is_none() && done > 0 {
        school.page.say(&format!("You have done {done} of {}. `{command} --list` shows which.", units.len()))?;
    }
    let editor = io::stdin().is_terminal().then(DefaultEditor::new).transpose().map_err(io::Error::other)?;
    let mut dialogue = Dialogue { school, command, editor, predictions: Vec::new(), exercises: Vec::new() };
    let mut unfinished = None;
    for (at, unit) in units.iter().enumerate().skip(first) {
        let goes_on = at == first || dialogue.editor.is_none() || dialogue.pause()?;
        if !goes_on || !dialogue.teach(unit)? {
            unfinished = Some(unit);
            break;
        }
    }
    let score = |verb: &str, results: &[bool]| match results.iter().filter(|is_right| **is_right).count() {
        _ if results.is_empty() => String::new(),
        right => format!("You {verb} {right} of {}. ", results.len()),
    };
    let scores = score("predicted", &dialogue.predictions) + &score("solved", &dialogue.exercises);
    let advice = match unfinished {
        Some(unit) => format!("`{command} {}` goes on from here.", unit.id),
        None => "That was the last one. `leat trace -e CODE` shows any pipeline of your own.".into(),
    };
    dialogue.school.page.say(&(scores + &advice))
}

impl Dialogue<'_> {
    fn pause(&mut self) -> Result<bool> {
        self.school.page.line("")?;
        Ok(self.ask("Enter to go on, q to stop: ")?.is_some())
    }

    /// `false` means that the learner has left.
    fn teach(&mut self, unit: &Unit) -> Result<bool> {
        self.school.page.title(unit)?;
        self.school.page.say_all(&unit.introduction)?;
        Ok(match &unit.task {
            Task::Predict(it) => self.predict(unit, it)?.map(|is_right| self.predictions.push(is_right)).is_some(),
            Task::Write(it) => self.write(unit, it)?.map(|is_solved| self.exercises.push(is_solved)).is_some(),
        })
    }

    fn predict(&mut self, unit: &Unit, Prediction { script, .. }: &Prediction) -> Result<Option<bool>> {
        let run = self.school.scripts.run(unit.dialect, &unit.name, script);
        let run = run.map_err(|failure| miette::Report::new_boxed(failure.report))?;
        self.school.page.quote(script, Ink::Cyan)?;
        self.school
            .page
            .say(&format!("What does it print?{}", if self.predictions.is_empty() { LESSON_HELP } else { "" }))?;
        let Some(predicted) = self.read_prediction(&run.trace.output)? else { return Ok(None) };
        let (page, difference) = (&self.school.page, Prediction::difference(&predicted, &run.trace.output));
        let verdict = match &difference {
            None => page.look.paint(Ink::Green, "Right. "),
            Some(_) if predicted.is_empty() => String::new(),
            Some(difference) => format!("Not quite. {difference} "),
        };
        page.line(&format!("\n{verdict}It prints:"))?;
        page.quote(&run.trace.output, Ink::Bold)?;
        page.trace(&run.trace)?;
        if let Err(failure) = &run.result {
            page.line(&format!("\n{}", report::render(&*failure.report, page.look.color).trim_end()))?;
        }
        page.say_all(&unit.explanation)?;
        let (file, option) = if unit.dialect == Dialect::Java { ("try.java", " --java") } else { ("try.leat", "") };
        let advice =
            format!("To experiment: {} {} --script > {file}; leat trace{option} {file}", self.command, unit.id);
        page.line(&page.look.paint(Ink::Faint, &inert(&advice)))?;
        self.school.progress.finish(unit);
        Ok(Some(difference.is_none()))
    }

    /// Reads a line, and more for as long as they are a right beginning: some learners type a line for each line.
    fn read_prediction(&mut self, output: &str) -> Result<Option<String>> {
        let Some(mut prediction) = self.ask("> ")? else { return Ok(None) };
        let mut has_ended = prediction.is_empty();
        while !has_ended && Prediction::is_beginning(&prediction, output) {
            let more = self.ask("and then> ")?.unwrap_or_default();
            has_ended = more.is_empty();
            prediction = format!("{prediction} {more}");
        }
        Ok(Some(prediction))
    }

    fn write(&mut self, unit: &Unit, exercise: &Exercise) -> Result<Option<bool>> {
        self.school.page.quote(&exercise.starter(), Ink::Cyan)?;
        if let Some((call, gives)) = exercise.checks.iter().find_map(|it| Some((&it.call, it.gives.as_ref()?))) {
            self.school.page.say("For example:")?;
            self.school.page.quote(&format!("{call}\n// gives {gives}"), Ink::Plain)?;
        }
        self.school.page.say(if self.exercises.is_empty() { EXERCISE_HELP } else { "Your answer, or `hint`:" })?;
        let mut answer = String::new();
        while let Some(typed) = self.read_code()? {
            match typed.trim_start_matches([':', '/']) {
                "" => {}
                "help" | "?" => self.school.page.say(EXERCISE_HELP)?,
                "hint" => self.school.hint(unit, exercise)?,
                "skip" => return Ok(Some(false)),
                "solution" => return self.school.solution(unit, exercise).map(|()| Some(false)),
                word => {
                    answer = match word {
                        "edit" => match external_editor::edit(&exercise.file_with(&answer).unwrap_or(unit.script())) {
                            Ok(edited) => edited,
                            Err(error) => {
                                report::print(&*error);
                                continue;
                            }
                        },
                        _ if typed.starts_with('.') => format!("{}\n    {typed}", answer.trim_end_matches(';')),
                        _ => typed,
                    };
                    if self.school.check(unit, exercise, "answer", &answer)? {
                        let is_same = |it: &String| {
                            it.split_whitespace().collect::<String>() == answer.split_whitespace().collect::<String>()
                        };
                        match exercise.solution.as_ref().is_none_or(is_same) {
                            true => self.school.page.say_all(&unit.explanation)?,
                            false => self.school.solution(unit, exercise)?,
                        }
                        return Ok(Some(true));
                    }
                    self.school.page.say("Try again, or type `hint`.")?;
                }
            }
        }
        Ok(None)
    }

    /// Reads lines until the code could end, or one of them is empty.
    fn read_code(&mut self) -> Result<Option<String>> {
        let Some(mut code) = self.ask("> ")? else { return Ok(None) };
        while is_unfinished(&format!("{}{code}", if code.starts_with('.') { "x" } else { "" }))
            && let Some(more) = self.ask("… ")?.filter(|more| !more.is_empty())
        {
            code = format!("{code}\n    {more}");
        }
        self.editor
            .iter_mut()
            .try_for_each(|editor| editor.add_history_entry(&code).map(drop))
            .map_err(io::Error::other)?;
        Ok(Some(code))
    }

    /// The next line of input. `None` at its end, or if the learner wants to stop.
    fn ask(&mut self, prompt: &str) -> Result<Option<String>> {
        let line = match self.editor.as_mut().map(|editor| editor.readline(prompt)) {
            Some(Ok(line)) => line,
            Some(Err(ReadlineError::Eof | ReadlineError::Interrupted)) => return Ok(None),
            Some(Err(error)) => return Err(miette!("cannot use the terminal: {error}").into()),
            None => {
                let mut bytes = Vec::new();
                if io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
                    return Ok(None);
                }
                let line = String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim().to_owned();
                self.school.page.line(format!("{prompt}{}", inert(&line)).trim_end())?;
                line
            }
        };
        Ok(Some(line.trim().to_owned()).filter(|line| !["q", "quit", "exit", ":q", ":quit"].contains(&line.as_str())))
    }
}
