//! Showing values and declarations.

use leat::inspect::{Ink, counted, fit, inert, show_value};
use leat::library::streams::Stream;
use leat::syntax::ast::{Script, StatementKind, TypeDeclarationKind};
use leat::value::Value;

use super::shell::{Answer, Shell};
use crate::inspect::look;

/// How many characters of a value are shown.
const LONGEST: usize = 1000;
/// How many lines of a stream's plan are shown.
const MOST_STAGES: usize = 40;

impl Shell {
    /// Shows `name = value`.
    pub fn echo(&self, name: &str) -> Answer {
        let (look, value) = (look(), self.session.declared().get(name).unwrap_or_default());
        let text = self.enter(|cx| show_value(cx, &value)).map_err(|error| self.fail_run(&error))?;
        let shown = if value.native::<Stream>().is_some() {
            plan(&text)
        } else if let Some((cut, _)) = text.char_indices().nth(LONGEST) {
            let more = counted(text[cut..].chars().count() as u64, "more character");
            let all = if matches!(value, Value::Array(_)) { format!("{name}.toList()") } else { name.to_owned() };
            let remark = format!("({more}; print({all}) shows all)");
            format!("{}… {}", literal(&value, &text[..cut]), look.paint(Ink::Faint, &remark))
        } else {
            literal(&value, &text)
        };
        self.say(&format!("{} = {shown}", look.paint(Ink::Cyan, name)))
    }

    /// Shows a variable on one line. One whose `toString` throws shows its type.
    pub fn echo_briefly(&self, name: &str) -> Answer {
        let (look, value) = (look(), self.session.declared().get(name).unwrap_or_default());
        let text = match self.enter(|cx| show_value(cx, &value)) {
            Ok(text) if value.native::<Stream>().is_some() => text.lines().next().unwrap_or_default().to_owned(),
            Ok(text) => literal(&value, &text[..text.floor_char_boundary(LONGEST)]),
            Err(error) if error.kind() == leat::ErrorKind::Exception => value.type_name(),
            Err(error) => return Err(self.fail_run(&error)),
        };
        let room = look.width.saturating_sub(name.len() + " = ".len()).max(20);
        self.say(&format!("{} = {}", look.paint(Ink::Cyan, name), fit(&text, room)))
    }

    /// Lists what an input has declared, but for the variable that is shown as its value.
    pub fn echo_declarations(&self, tree: &Script, except: Option<&str>) -> Answer {
        tree.statements.iter().try_for_each(|statement| match &statement.kind {
            StatementKind::Variables(declaration) => {
                let names = declaration.variables.iter().map(|variable| variable.name.text.as_str());
                names.filter(|name| Some(*name) != except).try_for_each(|name| self.echo_briefly(name))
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
