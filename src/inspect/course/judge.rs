//! Judging an answer to an exercise, and the material itself.

use super::{Check, Exercise, Failure, Prediction, Run, Runner, Task, Unit};
use crate::inspect::text::{counted, fit, inert};
use crate::inspect::trace::{Kind, Trace};
use crate::syntax::tokens;

/// How much of a result a verdict quotes.
const LONGEST_QUOTE: usize = 400;

pub struct Verdict {
    /// How many of the exercise's checks the answer passes.
    pub passed: usize,
    /// The first thing that is wrong with it, if anything is.
    pub mistake: Option<Mistake>,
    /// The trace of the check that shows the mistake, or for a right answer of the first check.
    pub trace: Option<Trace>,
}

#[derive(Default)]
pub struct Mistake {
    /// The position of the check that shows it. There is none if the answer does not compile, or breaks a rule.
    pub check: Option<usize>,
    /// What is wrong, as a sentence.
    pub message: String,
    /// The result that the check wants and the one that it got, if those differ.
    pub results: Option<[String; 2]>,
    /// The error, if there was one.
    pub failure: Option<Failure>,
}

impl Mistake {
    fn new(message: impl Into<String>) -> Mistake {
        Mistake { message: quote(&message.into()), ..Mistake::default() }
    }
}

impl Unit {
    /// Runs each check of an exercise on an answer, which errors call by `name`.
    pub fn judge(&self, exercise: &Exercise, runner: &dyn Runner, name: &str, answer: &str) -> Verdict {
        let run = |answer: &str, check: &Check| runner.run(self.dialect, name, &exercise.script(answer, check));
        let refuse = |mistake| Verdict { passed: 0, mistake: Some(mistake), trace: None };
        if exercise.is_blank(answer) {
            return refuse(Mistake::new("There is no answer yet: write the pipeline in place of the three dots."));
        }
        let (mut verdict, mut has_pipeline) = (Verdict { passed: 0, mistake: None, trace: None }, false);
        for (at, check) in exercise.checks.iter().enumerate() {
            let Run { result, trace } = match run(answer, check) {
                Ok(run) => run,
                Err(error) => return refuse(Mistake { failure: Some(error), ..Mistake::new("It does not compile.") }),
            };
            let solved = exercise.solution.as_ref().filter(|_| !check.states_result()).map(|it| run(it, check));
            let mistake = match solved.map_or(Ok(check.clone()), |solved| completed(check, solved)) {
                Ok(check) => find_mistake(&check, result, &trace),
                Err(error) => {
                    Some(Mistake { failure: Some(error), ..Mistake::new("The exercise's own solution fails.") })
                }
            };
            has_pipeline |= !trace.pipelines.is_empty();
            verdict.passed += usize::from(mistake.is_none());
            if verdict.mistake.is_none() && (mistake.is_some() || at == 0) {
                (verdict.mistake, verdict.trace) = (mistake.map(|it| Mistake { check: Some(at), ..it }), Some(trace));
            }
        }
        let needs_pipeline = || {
            let solved = exercise.solution.as_ref().and_then(|solution| run(solution, &exercise.checks[0]).ok());
            solved.is_none_or(|solved| !solved.trace.pipelines.is_empty())
        };
        match exercise.uses.iter().find(|name| tokens(answer).all(|token| token.text != **name)) {
            _ if verdict.mistake.is_some() => verdict,
            Some(name) => refuse(Mistake::new(format!("The results are right, but this exercise is about `{name}`."))),
            None if !has_pipeline && needs_pipeline() => {
                refuse(Mistake::new("The results are right, but no stream runs."))
            }
            None => verdict,
        }
    }

    /// What is wrong with the unit itself: a script that prints something else, or checks that judge wrongly.
    pub fn faults(&self, runner: &dyn Runner) -> Vec<String> {
        let exercise = match &self.task {
            Task::Write(exercise) => exercise,
            Task::Predict(Prediction { script, output }) => {
                let fault = match runner.run(self.dialect, &self.name, script) {
                    Err(error) | Ok(Run { result: Err(error), .. }) => {
                        Some(format!("its script fails: {}", error.report))
                    }
                    Ok(Run { trace, .. }) => {
                        (output.as_ref().is_some_and(|it| it.trim_end() != trace.output.trim_end()))
                            .then(|| format!("its script prints something else: {}", quote(&trace.output)))
                    }
                };
                return Vec::from_iter(fault);
            }
        };
        let mistake = |answer: &String| self.judge(exercise, runner, &self.name, answer).mistake;
        let solution = exercise.solution.iter().filter_map(mistake).map(|mistake| {
            let call =
                mistake.check.map(|at| format!(" on `{}`", quote(&exercise.checks[at].call))).unwrap_or_default();
            let error = mistake.failure.map(|failure| format!(" {}", failure.report)).unwrap_or_default();
            format!("its solution fails{call}: {}{error}", mistake.message)
        });
        let passing = exercise.wrong_answers.iter().filter(|answer| mistake(answer).is_none());
        solution.chain(passing.map(|answer| format!("this wrong answer passes: {}", quote(answer)))).collect()
    }
}

/// A check, with the result that the solution has.
fn completed(check: &Check, solved: Result<Run, Failure>) -> Result<Check, Failure> {
    let Run { result, trace } = solved?;
    let check = Check { prints: Some(trace.output).filter(|output| !output.is_empty()), ..check.clone() };
    match result {
        Ok(outcome) => Ok(Check { gives: outcome.map(|outcome| outcome.text), ..check }),
        Err(Failure { exception: throws @ Some(_), .. }) => Ok(Check { throws, ..check }),
        Err(failure) => Err(failure),
    }
}

fn find_mistake(check: &Check, result: Result<Option<super::Outcome>, Failure>, trace: &Trace) -> Option<Mistake> {
    let wrong_result = match (result, &check.throws, &check.gives) {
        (Err(failure), Some(class), _) if failure.exception.as_ref() == Some(class) => None,
        (Err(failure), ..) if failure.is_endless => Some(Mistake::new("It does not end: it reads on and on.")),
        (Err(failure), ..) => {
            let message =
                failure.exception.as_ref().map_or("It is stopped.".into(), |class| format!("It throws {class}."));
            Some(Mistake { failure: Some(failure), ..Mistake::new(message) })
        }
        (Ok(_), Some(class), _) => Some(Mistake::new(format!("It should throw {class}."))),
        (Ok(None), _, Some(expected)) => Some(Mistake::new(format!("It gives nothing, and should give {expected}."))),
        (Ok(Some(outcome)), _, Some(expected)) => outcome.difference(expected).map(|difference| Mistake {
            results: Some([quote(expected), quote(&outcome.text)]),
            ..Mistake::new(format!("{}{}.", difference[..1].to_uppercase(), &difference[1..]))
        }),
        (Ok(_), None, None) => None,
    };
    let wrong_output = || {
        let expected = check.prints.as_ref()?;
        let difference = Prediction::difference(&trace.output, expected)?;
        let results = Some([expected, &trace.output].map(|text| quote(&Vec::from_iter(text.lines()).join(" "))));
        Some(Mistake { results, ..Mistake::new(format!("It should print something else. {difference}")) })
    };
    let eagerness = || {
        let (most, pulled) = (check.pulls.filter(|most| trace.pulled > *most)?, counted(trace.pulled, "element"));
        Some(format!("The result is right, but it pulls {pulled} where {most} would do."))
    };
    let closing = || {
        let leak =
            trace.steps.iter().find(|step| step.kind == Kind::Failed && step.text.ends_with("nothing closed it"));
        let wanted = check.closes.filter(|wanted| *wanted != trace.handlers_run);
        let count =
            |wanted| format!("It should close {}, and closes {}.", counted(wanted, "stream"), trace.handlers_run);
        wanted.map(count).or(leak.map(|leak| format!("It leaves a file open: {}.", leak.text)))
    };
    wrong_result.or_else(wrong_output).or_else(|| eagerness().or_else(closing).map(Mistake::new))
}

fn quote(text: &str) -> String {
    fit(&inert(text.trim_end()), LONGEST_QUOTE)
}
