//! The text of a saved script. `docs/repl.md` describes it.

use std::collections::HashSet;

use leat::Dialect;
use leat::internal::syntax::ast::{ExpressionKind, Script, Statement, StatementKind, Variable};
use leat::internal::syntax::{TokenKind, tokens};

use super::Ending;
use super::draft::{Draft, range};
use super::redefinitions::Redefinitions;
use crate::repl::program::{code_tokens, declared_in, primitive_default, text_of};

pub fn write(entries: &[(String, Ending)], dialect: Dialect) -> String {
    let (mut drafts, trees): (Vec<_>, Vec<_>) = entries.iter().map(|(text, _)| Draft::new(text)).unzip();
    let redefinitions = Redefinitions::settle(&mut drafts, &trees);
    let heading = match dialect {
        Dialect::Leat => "// A leat session. Run it with `leat run` or `:load`.\n",
        Dialect::Java => {
            "// A leat session in the Java dialect. Run it with `leat run --java`, or `:java` and `:load`.\n"
        }
    };
    let (mut out, mut variables) = (String::from(heading), HashSet::new());
    for (index, (_, ending)) in entries.iter().enumerate() {
        let (draft, tree) = (&drafts[index], &trees[index]);
        let is_new = |variable: &&Variable| variables.insert(variable.name.text.clone());
        let new: Vec<_> = tree.statements.iter().flat_map(declared_in).filter(is_new).collect();
        let text = match ending {
            Ending::Finished => finished(draft, tree, None),
            Ending::Gave(name) => finished(draft, tree, Some(name)),
            Ending::Threw => declarations(draft, tree, &new) + &attempt(draft, tree),
            Ending::Stopped => declarations(draft, tree, &new) + &left_out(draft, tree),
        };
        out += &format!("{}{}\n", redefinitions.before(index), text.trim());
    }
    out + redefinitions.after_all()
}

/// The input as it was typed, with its value in the variable `name`.
fn finished(draft: &Draft, tree: &Script, name: Option<&str>) -> String {
    let start = preamble_end(draft.text);
    let Some(last) = tree.statements.last() else { return terminated(draft.render(start..draft.text.len()), false) };
    let (split, all) = (last.span.start as usize, draft.text.len());
    let Some(name) = name else { return terminated(draft.render(start..all), !needs_semicolon(last)) };
    let value = match last.kind {
        StatementKind::Return(Some(ref value)) => value.span.start as usize,
        _ => split,
    };
    format!("{}var {name} = {}", draft.render(start..split), terminated(draft.render(value..all), false))
}

/// What an input declares although it did not finish.
fn declarations(draft: &Draft, tree: &Script, new: &[&Variable]) -> String {
    let imports = tree.imports.iter().map(|import| terminated(text_of(draft.text, import.span).to_owned(), false));
    let hoisted = tree.statements.iter().filter(|it| is_hoisted(it)).map(|it| draft.render(range(it.span)));
    let variables =
        new.iter().map(|it| primitive_default(draft.text, it).unwrap_or_else(|| format!("var {};", it.name.text)));
    imports.chain(hoisted).chain(variables).map(|line| line + "\n").collect()
}

/// An input that threw runs again, since it may have changed something first.
fn attempt(draft: &Draft, tree: &Script) -> String {
    let statements = tree.statements.iter().filter(|it| !is_hoisted(it)).map(|statement| match statement.kind {
        StatementKind::Variables(_) => declared_in(statement).iter().filter_map(|it| assignment(draft, it)).collect(),
        _ => terminated(draft.render(range(statement.span)), !needs_semicolon(statement)) + " ",
    });
    format!("try {{ {}}} catch (Throwable failed) {{}}", statements.collect::<String>())
}

fn assignment(draft: &Draft, variable: &Variable) -> Option<String> {
    let value = variable.value.as_ref()?;
    let text = draft.render(range(value.span));
    let creation = match &value.kind {
        ExpressionKind::Array { array_type, .. } if text.starts_with('{') => array_type.as_ref().map_or_else(
            || "new Object[] ".to_owned(),
            |it| format!("new {}{} ", draft.render(range(it.span)).replace("[]", ""), "[]".repeat(it.dimensions)),
        ),
        _ => String::new(),
    };
    Some(format!("{} = {creation}{text}; ", variable.name.text))
}

/// An input that was stopped might never end, so it is only a comment.
fn left_out(draft: &Draft, tree: &Script) -> String {
    let statements = tree.statements.iter().filter(|it| !is_hoisted(it)).map(|it| text_of(draft.text, it.span));
    statements.flat_map(|text| text.split(['\n', '\r'])).map(|line| format!("// stopped: {line}\n")).collect()
}

/// The code with the `;` that the REPL lets one leave out.
fn terminated(mut code: String, may_end_in_brace: bool) -> String {
    let last = code_tokens(&code).last().filter(|last| last.text != ";" && !(may_end_in_brace && last.text == "}"));
    if let Some(end) = last.map(|last| last.range().end) {
        code.insert(end, ';');
    }
    code
}

/// Where the `#!` line and the `package` end, which only the start of a script may have.
fn preamble_end(text: &str) -> usize {
    let mut code = code_tokens(text);
    let package = code.next().filter(|first| first.text == "package").and_then(|_| code.find(|it| it.text == ";"));
    let shebang = tokens(text).next().filter(|first| first.kind == TokenKind::Comment && first.text.starts_with('#'));
    package.or(shebang).map_or(0, |token| token.range().end)
}

fn is_hoisted(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Function(_) | StatementKind::Type(_))
}

/// Whether a `}` may not be the end of it.
fn needs_semicolon(statement: &Statement) -> bool {
    use StatementKind::{Block, Function, Switch, Try, Type};
    !matches!(statement.kind, Function(_) | Type(_) | Block(_) | Try(_) | Switch(_))
}
