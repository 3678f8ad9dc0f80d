//! What the values of a session's variables add to their static types.

use crate::analyze::Declarations;
use crate::analyze::types::{ClassRef, Type};
use crate::library::{class_of, collections, find_method, is_instance};
use crate::source::Dialect;
use crate::syntax::{TokenKind, tokens};
use crate::value::{Ctx, Value};

/// How many levels of elements within elements are looked at.
pub(super) const DEEPEST: usize = 4;
/// How many columns of a row are looked at.
const MOST_COLUMNS: usize = 1000;

/// Fills in what the types of the top-level variables leave open, from the values that they hold now. Only completion
/// may rely on the result.
pub fn learn_from_values(cx: &Ctx, known: &mut Declarations, value_of: impl Fn(&str) -> Option<Value>) {
    // With no depth left, any script code that a collection might turn to is refused, not run.
    let mut sealed = Ctx::new(cx.runtime.clone(), cx.services.clone(), cx.budget.clone());
    sealed.depth = cx.budget.limits.depth;
    let is_leat = cx.dialect != Dialect::Java;
    // The leat dialect lets any method be called on an `Object`.
    let is_vague = |ty: &Type| ty.is_open() || is_leat && ty.is("Object");
    for (name, global) in known.top_level().map(|unit| unit.variables.clone()).unwrap_or_default() {
        let (own, Some(value)) = (known.global(global).ty.clone(), value_of(&name)) else { continue };
        let is_raw = matches!(&own, Type::Class(class, all) if all.len() < known.header(*class).parameters.len());
        if !is_raw && !own.mentions(&is_vague) {
            continue;
        }
        let seen = type_of(&mut sealed, known, &value, DEEPEST);
        let seen = match own.class() {
            Some(class) if !is_vague(&own) => known.as_class(&seen, class).unwrap_or_default(),
            _ => seen,
        };
        known.globals[global as usize].ty = merged(&own, &seen, &is_vague);
    }
}

/// `own`, with the parts of `seen` in place of those that say nothing.
fn merged(own: &Type, seen: &Type, is_vague: &impl Fn(&Type) -> bool) -> Type {
    match (own.bare(), seen) {
        (_, Type::Dynamic) => own.clone(),
        (own, _) if is_vague(own) => seen.clone(),
        (Type::Array(own), Type::Array(seen)) => merged(own, seen, is_vague).array(),
        (Type::Class(class, _), Type::Class(other, all)) if class == other && !all.is_empty() => {
            let arguments = all.iter().enumerate().map(|(at, seen)| merged(&own.bare().argument(at), seen, is_vague));
            Type::Class(*class, arguments.collect())
        }
        // The value is of a subclass, as an `ArrayList` in a `Map<K, List<?>>` is.
        (Type::Class(class, own), Type::Class(_, all)) if own.len() == all.len() => {
            Type::Class(*class, own.iter().zip(&**all).map(|(own, seen)| merged(own, seen, is_vague)).collect())
        }
        _ => own.clone(),
    }
}

/// The class of a value. That of its first element stands for all the others'.
pub(super) fn type_of(cx: &mut Ctx, known: &mut Declarations, value: &Value, depth: usize) -> Type {
    if let Some(class) = value.class() {
        let own = known.classes.iter().position(|it| it.id == class.id);
        return own.map_or_else(|| Type::named(&class.simple_name, []), |own| Type::script(own as u32));
    } else if value.is_null() || depth == 0 {
        return Type::Dynamic;
    } else if let Some(row) = value.fields() {
        let mut fields = Vec::new();
        for (name, _) in (0..MOST_COLUMNS).map_while(|at| row.preview(at)) {
            // A nested object is parsed only when it is read. A cell that would warn is not read.
            let cell = row.peek(&name).or_else(|| row.origin().is_none().then(|| row.get(cx, &name).ok())?);
            let ty = cell.map_or(Type::Dynamic, |cell| type_of(cx, known, &cell, depth - 1));
            fields.extend(alias_of(&name).map(|alias| (alias.into(), ty.clone())));
            fields.push(((&*name).into(), ty));
        }
        return known.declare_shape(class_of(value), fields);
    }
    let part = |cx: &mut Ctx, method: &str| {
        let member = find_method(value, method, 0)?;
        (member.run)(cx, std::slice::from_ref(value)).ok()
    };
    let first = |cx: &mut Ctx, elements: Option<Value>| cx.iterate(&elements?).ok()?.next(cx).ok()?;
    // The JDK's inner classes have no header, so they go by their interface.
    let class = class_of(value);
    let class = class.supertypes.first().filter(|_| class.declaration.is_empty()).map_or(class, |interface| interface);
    let parts = match class.simple_name() {
        _ if is_instance(value, &collections::MAP) => {
            ["keySet", "values"].map(|method| part(cx, method)).into_iter().map(|all| first(cx, all)).collect()
        }
        _ if is_instance(value, &collections::COLLECTION) || matches!(value, Value::Array(_)) => {
            vec![first(cx, Some(value.clone()))]
        }
        "Optional" => vec![part(cx, "get")],
        "Entry" | "SimpleEntry" | "SimpleImmutableEntry" => vec![part(cx, "getKey"), part(cx, "getValue")],
        _ => Vec::new(),
    };
    let mut parts: Vec<_> =
        parts.into_iter().map(|it| type_of(cx, known, &it.unwrap_or_default(), depth - 1)).collect();
    if matches!(value, Value::Array(_)) {
        return parts.remove(0).array();
    }
    parts.resize(known.header(ClassRef::Native(class)).parameters.len(), Type::Dynamic);
    Type::Class(ClassRef::Native(class), parts.into())
}

/// Whether it can follow a dot.
pub(super) fn is_name(text: &str) -> bool {
    tokens(text).next().is_some_and(|token| token.kind == TokenKind::Name && token.text == text)
}

/// The name that reads a column which has none: `unitPrice` for `Unit price`.
pub(super) fn alias_of(column: &str) -> Option<String> {
    let mut words = column.split([' ', '-']).filter(|word| !word.is_empty());
    let mut alias = words.next().filter(|_| !is_name(column))?.to_lowercase();
    for mut letters in words.map(str::chars) {
        alias.extend(letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters));
    }
    Some(alias).filter(|alias| is_name(alias))
}
