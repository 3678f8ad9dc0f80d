//! Objects whose fields are known only as the script runs, as those of a row or a JSON object are.

use super::{Ctx, Result, Str, Value};

/// What `object.name` and `object[key]` read. The fields never change, and reading one runs no script code.
pub trait Fields {
    /// `object.name`. It may warn, and it fails for a name that the object lacks.
    fn get(&self, cx: &mut Ctx, name: &str) -> Result<Value>;

    /// `object[key]`.
    fn index(&self, cx: &mut Ctx, key: &Value) -> Result<Value>;

    /// What [`Fields::get`] gives, or `None` where that might warn or fail.
    fn peek(&self, name: &str) -> Option<Value>;

    /// The name and the value at a position, for a message or a trace. What [`Fields::peek`] does not give is text.
    fn preview(&self, at: usize) -> Option<(Str, Value)>;

    /// Where it was read: `line 3 of orders.csv`.
    fn origin(&self) -> Option<String>;
}

impl Value {
    #[inline]
    pub fn fields(&self) -> Option<&dyn Fields> {
        if let Value::Native(handle) = self { handle.body().fields() } else { None }
    }
}
