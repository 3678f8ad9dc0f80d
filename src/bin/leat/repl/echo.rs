//! Showing values and declarations.

use leat::internal::inspect::{Ink, counted, fit, inert, show_value};
use leat::internal::library::Stream;
use leat::internal::library::is_instance;
use leat::internal::library::{COLLECTION, MAP};
use leat::internal::syntax::ast::{Script, StatementKind, TypeDeclarationKind};
use leat::internal::value::{Ctx, Result, Value};

use super::shell::{Answer, Shell};
use super::table::table_of;
use crate::inspect::look;

/// How many characters of a value are shown.
const LONGEST: usize = 1000;
/// How many of its elements are shown.
const MOST_ELEMENTS: u64 = 100;
/// How many lines of a stream's plan are shown.
const MOST_STAGES: usize = 40;

impl Shell {
    /// Shows `name = value`.
    pub fn echo(&self, name: &str) -> Answer {
        let (look, value) = (look(), self.session.declared().get(name).unwrap_or_default());
        let table = self.enter(|cx| table_of(cx, &value, self.prefers_tables, look));
        if let Some(table) = table.map_err(|error| self.fail_run(&error))? {
            return self.say(&format!("{} = {}", look.paint(Ink::Cyan, name), table.trim_end()));
        }
        let Excerpt { text, whole } = self.enter(|cx| excerpt(cx, &value)).map_err(|error| self.fail_run(&error))?;
        let remark = whole.map_or(String::new(), |whole| {
            let all = if matches!(value, Value::Array(_)) { format!("{name}.toList()") } else { name.to_owned() };
            format!("… {}", look.paint(Ink::Faint, &format!("({whole}; print({all}) shows all)")))
        });
        self.say(&format!("{} = {text}{remark}", look.paint(Ink::Cyan, name)))
    }

    /// Shows a variable on one line, after a prefix. One whose `toString` throws shows its class.
    pub fn echo_briefly(&self, prefix: &str, name: &str) -> Answer {
        let (look, value) = (look(), self.session.declared().get(name).unwrap_or_default());
        let text = match self.enter(|cx| excerpt(cx, &value)) {
            Ok(excerpt) => excerpt.text,
            Err(error) if error.kind() == leat::ErrorKind::Exception => value.type_name(),
            Err(error) => return Err(self.fail_run(&error)),
        };
        let room = look.width.saturating_sub(prefix.len() + name.len() + " = ".len()).max(20);
        self.say(&format!(
            "{prefix}{} = {}",
            look.paint(Ink::Cyan, name),
            fit(text.lines().next().unwrap_or_default(), room)
        ))
    }

    /// Lists what an input has declared, but for the variable that is shown as its value.
    pub fn echo_declarations(&self, tree: &Script, except: Option<&str>) -> Answer {
        tree.statements.iter().try_for_each(|statement| match &statement.kind {
            StatementKind::Variables(declaration) => {
                let names = declaration.variables.iter().map(|variable| variable.name.text.as_str());
                names.filter(|name| Some(*name) != except).try_for_each(|name| self.echo_briefly("", name))
            }
            StatementKind::Function(function) => {
                let parameters: Vec<_> = function.parameters.iter().map(|it| it.name.text.as_str()).collect();
                self.note(&format!("declared {}({})", function.name.text, parameters.join(", ")))
            }
            StatementKind::Type(declaration) => {
                let kind = match declaration.kind {
                    TypeDeclarationKind::Class => "class",
                    TypeDeclarationKind::Interface => "interface",
                    TypeDeclarationKind::Record(_) => "record",
                    TypeDeclarationKind::Enum(_) => "enum",
                };
                self.note(&format!("declared {kind} {}", declaration.name.text))
            }
            _ => Ok(()),
        })
    }
}

/// The start of a value's text, with no control characters but the line ends of a plan.
struct Excerpt {
    text: String,
    /// How large the value is, if the text is not all of it.
    whole: Option<String>,
}

fn excerpt(cx: &mut Ctx, value: &Value) -> Result<Excerpt> {
    if let Some(excerpt) = first_elements(cx, value)? {
        return Ok(excerpt);
    }
    let text = show_value(cx, value)?;
    if value.native::<Stream>().is_some() {
        return Ok(Excerpt { text: plan(&text), whole: None });
    }
    let (start, length) = (start_of(&text), text.chars().count());
    Ok(Excerpt { text: literal(value, start), whole: (length > LONGEST).then(|| counted(length as u64, "character")) })
}

/// The start of an array, collection or map that has too many elements to show. The rest is never turned into text.
fn first_elements(cx: &mut Ctx, value: &Value) -> Result<Option<Excerpt>> {
    let (elements, opening) = match value {
        Value::Native(_) if is_instance(value, &MAP) => (cx.call_method(value, "entrySet", &[])?, "{"),
        Value::Native(_) if is_instance(value, &COLLECTION) => (value.clone(), "["),
        Value::Array(_) => (value.clone(), "["),
        _ => return Ok(None),
    };
    let size = match value {
        Value::Array(array) => array.len() as u64,
        _ => cx.call_method(value, "size", &[])?.to_int()?.unsigned_abs(),
    };
    if size <= MOST_ELEMENTS {
        return Ok(None);
    }
    let (mut cursor, mut text) = (cx.iterate(&elements)?, opening.to_owned());
    for _ in 0..MOST_ELEMENTS {
        let Some(element) = cursor.next(cx)?.filter(|_| text.len() < LONGEST) else { break };
        text += &format!("{}, ", start_of(&show_value(cx, &element)?));
    }
    Ok(Some(Excerpt { text: inert(start_of(&text)).into(), whole: Some(counted(size, "element")) }))
}

fn start_of(text: &str) -> &str {
    text.char_indices().nth(LONGEST).map_or(text, |(end, _)| &text[..end])
}

/// A value's text, quoted if it is a string or a character, so that `"1"`, `'1'` and `1` differ.
fn literal(value: &Value, text: &str) -> String {
    let quote = match value {
        Value::Str(_) => '"',
        Value::Char(_) => '\'',
        _ => return inert(text).into(),
    };
    format!("{quote}{}{quote}", inert(&text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"))))
}

fn plan(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(MOST_STAGES).map(|line| fit(&inert(line), LONGEST)).collect();
    let more = text.lines().count() - lines.len();
    lines.extend((more > 0).then(|| format!("… ({})", counted(more as u64, "more line"))));
    lines.join("\n  ")
}
