//! Objects whose fields are known only as the script runs, as those of a row or a JSON object are.

use super::{Ctx, Result, Value};

/// What `object.name` and `object[key]` read. The fields never change, and reading one runs no script code.
pub trait Fields {
    /// `object.name`. It may warn, and it fails for a name that the object lacks.
    fn get(&self, cx: &mut Ctx, name: &str) -> Result<Value>;

    /// `object[key]`.
    fn index(&self, cx: &mut Ctx, key: &Value) -> Result<Value>;

    /// What [`Fields::get`] gives, or `None` where that might warn or fail.
    fn peek(&self, name: &str) -> Option<Value>;
}

impl Value {
    #[inline]
    pub fn fields(&self) -> Option<&dyn Fields> {
        if let Value::Native(handle) = self { handle.body().fields() } else { None }
    }
}
