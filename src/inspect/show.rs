//! A script's value as `-e` and the REPL print it.

use crate::exec::Settings;
use crate::library::by_name::call_static;
use crate::library::streams::Stream;
use crate::optimize::Outline;
use crate::value::{Ctx, Result, Str, Value};

/// What `toString` gives, except where that says nothing: an array shows its elements, and a stream its plan.
pub fn show_value(cx: &mut Ctx, value: &Value) -> Result<Str> {
    let preview = |stream: &Stream| stream.with_plan(|plan| Outline::preview(plan, Settings::optimizes(cx)));
    match (value, value.native().map(preview)) {
        (_, Some(Ok(outline))) => Ok(format!("{}, not run yet\n{outline}", value.type_name()).into()),
        (_, Some(Err(_))) => Ok(format!("{}, used up", value.type_name()).into()),
        (Value::Array(array), _) => {
            let method = if array.sequence().is_some() { "deepToString" } else { "toString" };
            let text = call_static(cx, "Arrays", method, std::slice::from_ref(value))?;
            cx.show(&text)
        }
        _ => cx.show(value),
    }
}
