//! One lesson or exercise, and how its file is read. `docs/teaching.md` describes the format.

use super::answer::Method;
use super::checks::{self, Check};
use super::markdown::{Block, Code, Section, prose, sections};
use super::prediction::Prediction;
use crate::source::Dialect;

pub struct Unit {
    /// The number in its file's name, such as `3` or `e12`, or else its position.
    pub id: String,
    /// The rest of its file's name.
    pub name: String,
    pub title: String,
    pub dialect: Dialect,
    /// Paragraphs of Markdown for before the task, and for after it.
    pub introduction: Vec<String>,
    pub explanation: Vec<String>,
    pub task: Task,
}

pub enum Task {
    /// The learner says what a script prints.
    Predict(Prediction),
    /// The learner writes a method's body.
    Write(Exercise),
}

pub struct Exercise {
    /// Declarations that the answer and the checks may use.
    pub given: Vec<String>,
    pub(super) method: Method,
    pub checks: Vec<Check>,
    /// Names that an answer must contain.
    pub uses: Vec<String>,
    pub hints: Vec<String>,
    pub solution: Option<String>,
    /// Typical mistakes, which the checks must catch.
    pub wrong_answers: Vec<String>,
}

impl Unit {
    pub(super) fn parse(file: &str, text: &str, position: usize) -> Result<Unit, String> {
        let sections = sections(text);
        let (first, later) = sections.split_first().ok_or("it needs a title, on a line that starts with `# `")?;
        let named = |word: &'static str| later.iter().filter(move |it| it.heading.to_lowercase().contains(word));
        // The task is the last script before the first section that the format knows.
        let known = ["prints", "checks", "hint", "solution", "wrong"];
        let is_known = |section: &Section| known.iter().any(|word| section.heading.to_lowercase().contains(word));
        let (opening, closing) = sections.split_at(1 + later.iter().take_while(|it| !is_known(it)).count());
        let blocks: Vec<_> = opening.iter().flat_map(|section| &section.blocks).collect();
        let (at, code) = blocks
            .iter()
            .enumerate()
            .rev()
            .find_map(|(at, block)| Some((at, script(block)?)))
            .ok_or("it needs a block of code that opens with ```java, or with ```leat for the leat dialect")?;
        let (introduction, explanation, task) = if let Some(checks) = named("checks").next() {
            let (checks, uses) = checks::parse(&scripts([checks]).join("\n"))?;
            let mut given: Vec<_> =
                blocks.iter().filter_map(|it| Some(script(it)?.text.trim_end().to_owned())).collect();
            let method = Method::of(&given.pop().unwrap_or_default())?;
            let hints = named("hint").flat_map(|section| &section.blocks).map(hint).collect();
            let (solution, wrong_answers) = (scripts(named("solution")).into_iter().next(), scripts(named("wrong")));
            if let Some(check) = checks.iter().find(|check| !check.states_result() && solution.is_none()) {
                return Err(format!(
                    "the check `{}` needs a `// gives` after it, or the file a `## Solution`",
                    check.call
                ));
            }
            let is_prose = |block: &&Block| script(block).is_none();
            let explanation = prose(named("solution").flat_map(|section| &section.blocks).filter(is_prose));
            let exercise = Exercise { given, method, checks, uses, hints, solution, wrong_answers };
            (prose(blocks.iter().copied().filter(is_prose)), explanation, Task::Write(exercise))
        } else if named("solution").next().is_some() {
            return Err("an exercise needs a section `## Checks`".into());
        } else {
            let mut after: Vec<_> =
                blocks[at + 1..].iter().copied().chain(closing.iter().flat_map(|it| &it.blocks)).collect();
            let stated = after.iter().position(|block| matches!(block, Block::Code(_)) && script(block).is_none());
            let output = match stated.map(|at| after.remove(at)) {
                Some(Block::Code(output)) => Some(output.text.clone()),
                _ => None,
            };
            let prediction = Prediction { script: code.text.trim_end().to_owned(), output };
            (prose(blocks[..at].iter().copied()), prose(after), Task::Predict(prediction))
        };
        let (id, name) = id_and_name(file, position);
        let dialect = if code.language == "leat" { Dialect::Leat } else { Dialect::Java };
        Ok(Unit { id, name, title: first.heading.clone(), dialect, introduction, explanation, task })
    }

    pub fn is_called(&self, wanted: &str) -> bool {
        let plain = |name: &str| name.replace(['-', '_', ' '], "").to_lowercase();
        number(wanted).is_some_and(|id| id == self.id) || plain(&self.name) == plain(wanted)
    }

    pub fn exercise(&self) -> Option<&Exercise> {
        if let Task::Write(exercise) = &self.task { Some(exercise) } else { None }
    }

    /// A lesson's script, or the file in which to answer an exercise.
    pub fn script(&self) -> String {
        let exercise = match &self.task {
            Task::Predict(prediction) => return prediction.script.clone(),
            Task::Write(exercise) => exercise,
        };
        let look = crate::inspect::Look { color: false, width: 90 };
        let text = self.introduction.iter().map(|it| look.wrap(it.split_whitespace(), " ", 0));
        let task = Vec::from_iter([self.title.clone()].into_iter().chain(text)).join("\n\n");
        let comment: String = task.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
        format!("{comment}\n{}", exercise.starter())
    }
}

impl Exercise {
    /// The given declarations, and the method that the learner completes.
    pub fn starter(&self) -> String {
        Vec::from_iter(self.given.iter().chain([&self.method.starter]).map(String::as_str)).join("\n\n")
    }
}

fn script(block: &Block) -> Option<&Code> {
    match block {
        Block::Code(code) if matches!(&*code.language, "java" | "leat") => Some(code),
        _ => None,
    }
}

fn scripts<'a>(sections: impl IntoIterator<Item = &'a Section>) -> Vec<String> {
    let blocks = sections.into_iter().flat_map(|section| &section.blocks);
    blocks.filter_map(script).map(|code| code.text.trim_end().to_owned()).collect()
}

fn hint(block: &Block) -> String {
    if let Block::Item(_, content) = block { content.clone() } else { prose([block]).concat() }
}

/// `lessons/03-barriers.md` gives `3` and `barriers`.
fn id_and_name(file: &str, position: usize) -> (String, String) {
    let name = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let numbered = stem.split_once(['-', '_', ' ']).and_then(|(id, name)| Some((number(id)?, name.to_owned())));
    numbered.unwrap_or_else(|| (position.to_string(), stem.to_owned()))
}

/// `03` as `3`, and `E07` as `e7`.
fn number(text: &str) -> Option<String> {
    let digits = text.strip_prefix(|letter: char| letter.is_ascii_alphabetic()).unwrap_or(text);
    Some(format!("{}{}", text[..text.len() - digits.len()].to_lowercase(), digits.parse::<u32>().ok()?))
}
