//! The key that a comparator orders by, where the compiler has found one.

use std::sync::Arc;

use super::Routine;
use crate::limits::Halt;
use crate::source::Dialect;
use crate::value::{Code, Ctx, Function, OrderKey, Result, Value};

#[derive(Clone)]
pub struct ComparedKey {
    /// It takes one element, and the comparator's captures.
    pub routine: Arc<Routine>,
    pub test: KeyTest,
    pub reversed: bool,
}

/// How the comparator compares two keys.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyTest {
    Difference,
    Ints,
    Doubles,
    Natural,
}

impl ComparedKey {
    pub(super) fn order(&self, captures: &[Value]) -> OrderKey {
        let extractor = Function::new(Arc::new(self.clone()), captures.iter().cloned());
        OrderKey {
            extractor: Some(extractor.into()),
            comparator: None,
            reversed: self.reversed,
            widens: self.test == KeyTest::Doubles,
        }
    }
}

/// Only speculative calls reach it, and it gives up on a key that the comparator would order differently.
impl Code for ComparedKey {
    fn call(&self, cx: &mut Ctx, function: &Function, args: &[Value]) -> Result<Value> {
        let key = self.routine.call(cx, function, args)?;
        let orders_alike = match (self.test, &key) {
            // No two of these are so far apart that their difference overflows.
            (KeyTest::Difference, Value::Int(int)) => {
                int.unsigned_abs() < 1 << if cx.dialect == Dialect::Java { 30 } else { 62 }
            }
            (KeyTest::Difference, Value::Char(_)) => true,
            (KeyTest::Difference, _) => false,
            (KeyTest::Ints, _) => key.to_int().is_ok(),
            (KeyTest::Doubles | KeyTest::Natural, _) => true,
        };
        if orders_alike { Ok(key) } else { Err(Halt::Abandoned.into()) }
    }

    fn accepts(&self, count: usize) -> bool {
        count == 1
    }

    fn looks_pure(&self) -> bool {
        self.routine.looks_pure()
    }
}
