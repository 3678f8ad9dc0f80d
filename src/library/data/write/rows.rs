//! The columns that a value has in a table.

use super::elements::is_sequence;
use crate::library::collections::{MAP, map_entries, pair_of};
use crate::library::data::row::Row;
use crate::library::is_instance;
use crate::library::numbers::NUMBER;
use crate::library::optional::Optional;
use crate::library::streams::Stream;
use crate::value::{ClassKind, Ctx, Result, Str, Value};

pub type NamedValue = (Str, Value);

/// The columns of summary statistics, each with its getter.
const STATISTICS: [(&str, &str); 5] =
    [("count", "getCount"), ("sum", "getSum"), ("min", "getMin"), ("average", "getAverage"), ("max", "getMax")];

/// What an `Optional` holds, or `null`. Any other value stays as it is.
pub fn unwrapped(mut value: &Value) -> &Value {
    while let Some(optional) = value.native::<Optional>() {
        value = optional.value.as_ref().unwrap_or(&Value::Null);
    }
    value
}

/// Whether it is a number of the library's, whose text is sure to be digits.
pub fn is_number(value: &Value) -> bool {
    match value {
        Value::Int(_) | Value::Double(_) => true,
        Value::Str(_) => false,
        _ => value.class().is_none() && is_instance(value, &NUMBER),
    }
}

fn is_statistics(value: &Value) -> bool {
    matches!(value, Value::Native(handle) if handle.class.name.ends_with("SummaryStatistics"))
}

/// Whether it has values by name, as a row, a record, an object, a map or summary statistics do.
pub fn has_columns(value: &Value) -> bool {
    let is_object = value.class().is_some_and(|class| matches!(class.kind, ClassKind::Record | ClassKind::Plain));
    is_object || value.fields().is_some() || is_statistics(value) || is_instance(value, &MAP)
}

/// The values of one that [`has_columns`].
pub fn columns_of(cx: &mut Ctx, value: &Value) -> Result<Option<Vec<NamedValue>>> {
    if !has_columns(value) {
        return Ok(None);
    }
    if let Some(row) = value.native::<Row>() {
        return row.entries(cx, Row::shown).map(Some);
    }
    if let Some(fields) = value.fields() {
        let names = (0..).map_while(|at| fields.preview(at)).map(|(name, _)| name);
        return names.map(|name| fields.get(cx, &name).map(|value| (name, value))).collect::<Result<_>>().map(Some);
    }
    if let Some(entries) = map_entries(cx, value)? {
        return entries.into_iter().map(|(key, value)| Ok((cx.show(&key)?, value))).collect::<Result<_>>().map(Some);
    }
    let Some(class) = value.class() else {
        let column = |(name, getter): &(&str, &str)| Ok(((*name).into(), cx.call_method(value, getter, &[])?));
        return STATISTICS.iter().map(column).collect::<Result<_>>().map(Some);
    };
    let field = |at: usize| match value {
        Value::Record(record) => record.fields().get(at).into(),
        Value::Object(object) => object.get(at),
        _ => Value::Null,
    };
    let visible = class.fields.iter().enumerate().filter(|(_, (name, _))| !name.starts_with('$'));
    Ok(Some(visible.map(|(at, (name, _))| (name.clone(), field(at))).collect()))
}

/// Hands on the rows that one element makes. A map's entry has its key beside its value, or beside each of its group.
pub fn rows_of(
    cx: &mut Ctx,
    element: &Value,
    mut take: impl FnMut(&mut Ctx, Vec<NamedValue>) -> Result<()>,
) -> Result<()> {
    let element = unwrapped(element);
    let Some((key, value)) = pair_of(element) else {
        let row = spread(cx, element, "value", "column")?;
        return take(cx, row);
    };
    let (key, value) = (spread(cx, unwrapped(&key), "key", "key")?, unwrapped(&value));
    let mut beside_key = |cx: &mut Ctx, columns: Vec<NamedValue>| {
        let mut row = key.clone();
        for (mut name, value) in columns {
            while key.iter().any(|(taken, _)| *taken == name) {
                name = format!("{name}_2").into();
            }
            row.push((name, value));
        }
        take(cx, row)
    };
    let is_group = is_sequence(value) && value.native::<Stream>().is_none();
    let group = if is_group { cx.elements(value)? } else { vec![value.clone()].into() };
    if group.is_empty() || !group.iter().all(has_columns) {
        return beside_key(cx, vec![("value".into(), value.clone())]);
    }
    group.iter().try_for_each(|member| columns_of(cx, member).and_then(|it| beside_key(cx, it.unwrap_or_default())))
}

/// The columns of any value. One that has none gets the name `single`, and a list's are numbered after `stem`.
fn spread(cx: &mut Ctx, value: &Value, single: &str, stem: &str) -> Result<Vec<NamedValue>> {
    if is_sequence(value) {
        let numbered = |(value, number): (&Value, usize)| (format!("{stem}{number}").into(), value.clone());
        return Ok(cx.elements(value)?.iter().zip(1..).map(numbered).collect());
    }
    Ok(columns_of(cx, value)?.unwrap_or_else(|| vec![(single.into(), value.clone())]))
}
