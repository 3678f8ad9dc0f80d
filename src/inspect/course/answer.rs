//! Making a script of a learner's answer, which may be an expression, some statements or a whole file.

use super::{Check, Exercise};
use crate::syntax::{Token, TokenKind, tokens};

/// The method that an exercise asks for.
pub struct Method {
    name: String,
    /// All that comes before its body.
    header: String,
    pub starter: String,
}

impl Method {
    pub fn of(starter: &str) -> Result<Method, String> {
        let outline = top_level(starter);
        let found = methods(&outline).last().map(|(name, body)| (name.to_owned(), starter[..body].trim().to_owned()));
        let (name, header) = found
            .ok_or("its last block before `## Checks` must be a method, as in `int twice(int n) { return ...; }`")?;
        Ok(Method { name, header, starter: starter.to_owned() })
    }
}

impl Exercise {
    /// Whether a file holds this exercise's method.
    pub fn is_answered_in(&self, file: &str) -> bool {
        methods(&top_level(file)).any(|(name, _)| name == self.method.name)
    }

    /// Whether an answer is still the file that the learner was given, or is empty.
    pub fn is_blank(&self, answer: &str) -> bool {
        let code = |text| Vec::from_iter(tokens(text).filter(|it| it.kind != TokenKind::Comment).map(|it| it.text));
        code(answer).is_empty() || code(answer) == code(&self.starter())
    }

    /// An answer as a whole method, to edit it further. `None` if it is blank.
    pub fn file_with(&self, answer: &str) -> Option<String> {
        let whole =
            || if self.is_answered_in(answer) { answer.trim_end().to_owned() } else { self.method_with(answer) };
        (!self.is_blank(answer)).then(whole)
    }

    /// The script that runs one check. The answer comes first, so that an error has the line that the learner sees.
    pub fn script(&self, answer: &str, check: &Check) -> String {
        let own = self.file_with(answer).unwrap_or_default();
        let declared: Vec<_> = types(&own).collect();
        let given = self.given.iter().filter(|block| !types(block).any(|name| declared.contains(&name)));
        let (imports, given): (Vec<_>, Vec<_>) =
            given.flat_map(|block| block.lines()).partition(|line| line.starts_with("import "));
        let imports: String = imports.iter().map(|import| format!("{import} ")).collect();
        format!("{imports}{own}\n{}\n{}", given.join("\n"), check.call)
    }

    fn method_with(&self, answer: &str) -> String {
        let (outline, header) = (top_level(answer), &self.method.header);
        let last = outline.iter().rfind(|token| token.text != ";");
        let code = answer[..last.map_or(0, |token| token.range().end)].trim().replace('\n', "\n    ");
        let is_statement = |token: &Token| {
            matches!(token.text, "return" | "try" | "for" | "while" | "if")
                || token.text == ";" && last.is_some_and(|last| token.start < last.start)
        };
        let is_void = tokens(header).any(|token| token.text == "void");
        let opening = if is_void || outline.iter().any(is_statement) { "" } else { "return " };
        let is_block = opening.is_empty() && code.ends_with('}') && outline.last().is_some_and(|it| it.text != ";");
        format!("{header} {{\n    {opening}{code}{}\n}}", if is_block { "" } else { ";" })
    }
}

/// The tokens that lie within no brackets, and those brackets themselves.
fn top_level(code: &str) -> Vec<Token<'_>> {
    let mut depth = 0;
    let is_outside = |token: &Token| {
        depth -= i32::from(token.kind == TokenKind::Close);
        let is_outside = depth <= 0 && token.kind != TokenKind::Comment;
        depth += i32::from(token.kind == TokenKind::Open);
        is_outside
    };
    tokens(code).filter(is_outside).collect()
}

/// The name of each method that is declared, and where its body starts.
fn methods<'a>(outline: &[Token<'a>]) -> impl Iterator<Item = (&'a str, usize)> {
    (1..outline.len()).filter_map(|at| match &outline[at - 1..] {
        [before, name, open, _, rest @ ..] if name.kind == TokenKind::Name && open.text == "(" => {
            let is_declared = !matches!(before.text, "record" | "new") && matches!(rest.first()?.text, "{" | "throws");
            Some((name.text, rest.iter().find(|token| is_declared && token.text == "{")?.start))
        }
        _ => None,
    })
}

/// The names of the types that are declared.
fn types(code: &str) -> impl Iterator<Item = &str> {
    let outline = top_level(code);
    let declares = |pair: &&[Token]| matches!(pair[0].text, "record" | "class" | "enum" | "interface");
    Vec::from_iter(outline.windows(2).filter(declares).map(|pair| pair[1].text)).into_iter()
}
