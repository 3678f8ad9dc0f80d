//! The columns of the data files that a text names. The first row of each is read, and no script code runs.

use std::ops::Range;
use std::sync::Arc;

use super::held::{DEEPEST, type_of};
use super::{Place, Reading, place_of, read};
use crate::analyze::tree::{Callee, ExpressionId, ExpressionKind, Tree};
use crate::analyze::types::Type;
use crate::analyze::{Declarations, Environment};
use crate::library::data::SOURCES;
use crate::library::files::{Access, Need};
use crate::library::find_method;
use crate::library::system::GLOBALS;
use crate::platform::fs;
use crate::syntax::tokens;
use crate::value::{Ctx, Effects, Member, Services, Value};

/// The text before a cursor, with a variable in place of each call such as `csv("orders.csv")`. Those variables are
/// added to `known`, as streams of rows that have the file's columns. `value_of` reads a session's variable.
pub fn learn_from_files(
    cx: &Ctx,
    before: &str,
    environment: &Environment,
    known: &mut Declarations,
    value_of: impl Fn(&str) -> Option<Value>,
) -> Option<String> {
    let is_source = |name: &str| SOURCES.iter().any(|source| source.name == name);
    tokens(before).find(|token| is_source(token.text))?;
    let Place { name: Range { start, .. }, is_key } = place_of(before, before.len())?;
    let head = format!("{}{}", &before[..start], if is_key { "." } else { "" });
    let Reading { mended, tree, .. } = &read(&head, head.len()..head.len(), environment, known)?;
    let mut text = mended.text[..mended.name.start as usize - usize::from(is_key)].to_owned();

    // With no service but access, nothing warns, shows progress or reads standard input.
    let mut services = Services::default();
    services.set(cx.services.shared::<Access>()?);
    let cx = &mut Ctx::new(cx.runtime.clone(), Arc::new(services), cx.budget.clone());
    for (number, expression) in tree.expressions.iter().enumerate() {
        let ExpressionKind::Call(call) = &expression.kind else { continue };
        let Some(source) = call.member.filter(|it| GLOBALS.declares(it) && is_source(it.name)) else {
            continue;
        };
        let arguments = call.arguments.iter().map(|it| literal(cx, tree, *it, &value_of)).collect::<Option<Vec<_>>>();
        let (name, place) = (format!("$f{number}"), call.site.start as usize..call.site.end as usize);
        if text.get(place.clone()).is_some_and(|written| written.len() >= name.len())
            && let Some(row) = arguments.and_then(|arguments| first_row(cx, source, &arguments))
        {
            let row = type_of(cx, known, &row, DEEPEST);
            known.declare_variable(&name, Type::named("Stream", [row]), false);
            text.replace_range(place.clone(), &format!("{name:0$}", place.len()));
        }
    }
    Some(text + &before[start..])
}

/// The value of a literal, of a session's string, or of `Path.of` or `Map.of` with such arguments.
fn literal(cx: &mut Ctx, tree: &Tree, id: ExpressionId, value_of: &impl Fn(&str) -> Option<Value>) -> Option<Value> {
    match &tree[tree.unconverted(id)].kind {
        ExpressionKind::Constant(value) => Some(value.clone()),
        ExpressionKind::Variable(variable) if tree[*variable].span.is_some_and(|span| !span.is_shown()) => {
            value_of(&tree[*variable].name).filter(|value| matches!(value, Value::Str(_)))
        }
        ExpressionKind::Call(call) if let Callee::Native(member) = call.callee => {
            (member.name == "of" && member.effects <= Effects::Reads).then_some(())?;
            let arguments = call.arguments.iter().map(|it| literal(cx, tree, *it, value_of));
            let arguments = arguments.collect::<Option<Vec<_>>>()?;
            (member.run)(cx, &arguments).ok()
        }
        _ => None,
    }
}

/// Only a regular file is read: anything else might wait, or lose what is read.
fn first_row(cx: &mut Ctx, source: &Member, arguments: &[Value]) -> Option<Value> {
    let name = cx.show(arguments.first()?).ok().filter(|name| &**name != "-")?;
    let access = cx.services.get::<Access>()?;
    access
        .admit(std::path::Path::new(&*name), Need::Read)
        .ok()
        .and_then(|it| fs::metadata(it).ok())
        .filter(fs::Metadata::is_file)?;
    let stream = (source.run)(cx, arguments).ok()?;
    let row = cx.iterate(&stream).and_then(|mut rows| rows.next(cx));
    (find_method(&stream, "close", 0)?.run)(cx, &[stream]).ok()?;
    row.ok()?
}
