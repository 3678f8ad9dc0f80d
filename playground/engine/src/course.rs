//! The lessons and exercises, and the verdict on an answer.

use std::time::Duration;

use leat::Dialect;
use leat::inspect::Trace;
use leat::inspect::course::{Check, Course, Mistake, Unit};
use serde_json::{Value as Json, json};
use wasm_bindgen::JsError;

use crate::limited_engine;
use crate::markdown::nodes;
use crate::report::report;

/// The name and the text of each of a lecturer's files. `None` stands for the built-in course.
pub type Files = Option<Vec<(String, String)>>;

pub fn read(files: &Files) -> Result<Course, JsError> {
    let Some(files) = files else { return Ok(Course::built_in()) };
    Course::parse(files.iter().map(|(name, text)| (&**name, &**text))).map_err(|fault| JsError::new(&fault))
}

pub fn outline(course: &Course) -> Json {
    let check = |Check { call, gives, .. }: &Check| json!({ "call": call, "gives": gives });
    let unit = |unit: &Unit| {
        let exercise = unit.exercise().map(|exercise| {
            json!({
                "checks": Json::from_iter(exercise.checks.iter().map(check)),
                "hints": Json::from_iter(exercise.hints.iter().map(|hint| nodes(hint))),
                "solution": exercise.solution,
            })
        });
        json!({
            "id": unit.id,
            "name": unit.name,
            "title": unit.title,
            "dialect": if unit.dialect == Dialect::Java { "java" } else { "leat" },
            "introduction": nodes(&unit.introduction.join("\n\n")),
            "explanation": nodes(&unit.explanation.join("\n\n")),
            "text": unit.exercise().map_or_else(|| unit.script(), |exercise| exercise.starter()),
            "exercise": exercise,
        })
    };
    course.units.iter().map(unit).collect()
}

pub fn judge(course: &Course, unit: usize, answer: &str) -> Result<Json, JsError> {
    let found = course.units.get(unit).and_then(|unit| Some((unit, unit.exercise()?)));
    let (unit, exercise) = found.ok_or_else(|| JsError::new("there is no such exercise"))?;
    // As under `leat learn`, an answer may read the folder `data` if there is one, and nothing else.
    let mut engine = limited_engine(Duration::from_secs(5));
    drop(engine.allow_read("data"));
    let verdict = unit.judge(exercise, &engine, "answer", answer);
    let mistake = |Mistake { check, message, results, failure }: &Mistake| {
        json!({
            "check": check,
            "message": message,
            "remark": check.and_then(|at| exercise.checks[at].remark.as_ref()),
            "results": results,
            "report": failure.as_ref().map(|failure| report(&*failure.report)),
        })
    };
    Ok(json!({
        "passed": verdict.passed,
        "mistake": verdict.mistake.as_ref().map(mistake),
        "trace": verdict.trace.as_ref().map(Trace::json),
    }))
}
