//! A routine's constants. Passing a string counts a reference to it, so parallel workers each pass their own copy.

use std::ops::Deref;
use std::sync::OnceLock;

use crate::value::{Ctx, Value};

/// Past this many, workers share their copies.
const COPIES: usize = 7;

pub struct Constants {
    values: Box<[Value]>,
    copies: [OnceLock<Box<[Value]>>; COPIES],
}

impl Constants {
    #[inline(always)]
    pub(super) fn for_thread(&self, cx: &Ctx) -> &[Value] {
        if cx.thread == 0 { &self.values } else { self.copy(cx.thread) }
    }

    #[inline(never)]
    fn copy(&self, thread: usize) -> &[Value] {
        let copy = |value: &Value| if let Value::Str(text) = value { Value::from(&**text) } else { value.clone() };
        self.copies[thread % COPIES].get_or_init(|| self.values.iter().map(copy).collect())
    }
}

impl From<Vec<Value>> for Constants {
    fn from(values: Vec<Value>) -> Self {
        Constants { values: values.into(), copies: Default::default() }
    }
}

impl Deref for Constants {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.values
    }
}
