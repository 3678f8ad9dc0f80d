//! Which values the REPL shows as a table.

use leat::inspect::Look;
use leat::internal::inspect::{Ink, Table, counted};
use leat::internal::library::{COLLECTION, MAP, Row, has_columns, is_instance, pair_of, unwrapped};
use leat::internal::value::{ClassKind, Ctx, Result, Value};

const MOST_ROWS: usize = 40;

/// A line that says what the value is, and its table. Rows always get one; records and maps only if that is preferred.
pub fn table_of(cx: &mut Ctx, value: &Value, is_preferred: bool, look: Look) -> Result<Option<String>> {
    let mut table = Table::default();
    if is_row(unwrapped(value)) {
        table.add(cx, value, 1)?;
        return Ok(Some(format!("{}\n{}", value.type_name(), table.render(look))).filter(|_| has_cells(value)));
    }
    let (elements, noun) = match value {
        Value::Native(_) if is_instance(value, &MAP) => (cx.call_method(value, "entrySet", &[])?, "key"),
        Value::Native(_) if is_instance(value, &COLLECTION) => (value.clone(), "row"),
        Value::Array(_) => (value.clone(), "row"),
        _ => return Ok(None),
    };
    let (mut cursor, mut first) = (cx.iterate(&elements)?, Vec::new());
    while first.len() <= MOST_ROWS
        && let Some(element) = cursor.next(cx)?
    {
        first.push(element);
    }
    let Some(sample) = first.first().filter(|_| first.iter().all(|it| is_tabular(it, is_preferred))) else {
        return Ok(None);
    };
    // One entry or record reads well enough on its line.
    if first.len() == 1 && !holds_rows(cx, sample)? || !is_preferred && !holds_rows(cx, sample)? {
        return Ok(None);
    }
    let mut is_cut = false;
    for element in &first {
        is_cut = is_cut || table.add(cx, element, MOST_ROWS)? > 0;
    }
    let size = match value {
        Value::Array(array) => array.len() as u64,
        _ => cx.call_method(value, "size", &[])?.to_int()?.unsigned_abs(),
    };
    let remark =
        if is_cut { look.paint(Ink::Faint, &format!("… (the first {MOST_ROWS} rows)")) } else { String::new() };
    Ok(Some(format!("{}\n{}{remark}", counted(size, noun), table.render(look))))
}

fn is_row(value: &Value) -> bool {
    value.native::<Row>().is_some()
}

fn has_cells(row: &Value) -> bool {
    unwrapped(row).native::<Row>().is_some_and(|row| !row.names().is_empty())
}

/// An object of a plain class keeps its own `toString`.
fn is_tabular(element: &Value, is_preferred: bool) -> bool {
    let is_plain = || element.class().is_some_and(|class| class.kind != ClassKind::Record);
    is_row(element) || pair_of(element).is_some() || is_preferred && has_columns(element) && !is_plain()
}

/// Whether it is a row, or an entry whose value is a row or a group of them.
fn holds_rows(cx: &mut Ctx, element: &Value) -> Result<bool> {
    let Some((key, value)) = pair_of(element) else { return Ok(is_row(element)) };
    let is_group = matches!(value, Value::Native(_)) && is_instance(&value, &COLLECTION);
    let member = if is_group { cx.iterate(&value)?.next(cx)?.unwrap_or_default() } else { value };
    Ok(is_row(&key) || is_row(unwrapped(&member)))
}
