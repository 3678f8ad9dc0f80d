//! Runs named functions that only compute with numbers on plain words, with no tags and no native recursion.
//!
//! Such a function has no effects. So wherever it would fail, the run is given up, and the interpreter does the whole
//! call again and reports the failure.

mod lower;
mod run;
mod select;

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{OnceLock, Weak};

use super::bytecode::Index;
use super::{Instance, Routine};
use crate::value::Word;
use crate::value::arithmetic::{Comparison, Operator};
use crate::value::{Ctx, Value};

/// After this many runs have been given up, no other is tried. Otherwise each level of a recursion would try again.
const MOST_FAILURES: u32 = 4;

/// A routine's unboxed form, made at its first call.
#[derive(Default)]
pub struct Unboxed(OnceLock<Option<Box<Program>>>);

/// A function, followed by all that it calls.
struct Program {
    ops: Vec<Op>,
    /// The functions as they were when it was made. A later input of the session may redefine them.
    functions: Vec<(Index, Weak<Routine>)>,
    result: Word,
    failures: AtomicU32,
}

/// A position in a frame: the arguments, the registers, and then two for temporary use.
type Slot = u8;
/// Every slot lies within this, so none needs a check.
type Frame = [i64; 256];
/// Computes a word from those of a frame, by boxing them.
type Boxed = Box<dyn Fn(&mut Ctx, &Instance, &Frame) -> Option<i64> + Send + Sync>;

enum Op {
    Move {
        to: Slot,
        from: Slot,
    },
    Constant {
        to: Slot,
        word: i64,
    },
    Add {
        to: Slot,
        left: Slot,
        right: Slot,
    },
    AddConstant {
        to: Slot,
        left: Slot,
        right: i64,
    },
    Integer {
        to: Slot,
        operator: Operator,
        left: Slot,
        right: Slot,
    },
    IntegerConstant {
        to: Slot,
        operator: Operator,
        left: Slot,
        right: i64,
    },
    Real {
        to: Slot,
        operator: Operator,
        left: Slot,
        right: Slot,
    },
    Boxed {
        to: Slot,
        compute: Box<Boxed>,
    },
    Branch {
        comparison: Comparison,
        when: bool,
        left: Slot,
        right: Slot,
        target: u32,
    },
    BranchConstant {
        comparison: Comparison,
        when: bool,
        left: Slot,
        right: i64,
        target: u32,
    },
    RealBranch {
        comparison: Comparison,
        when: bool,
        left: Slot,
        right: Slot,
        target: u32,
    },
    Jump {
        target: u32,
    },
    Loop {
        target: u32,
    },
    /// The callee's frame begins at `size`, and the slot before that says where to come back to.
    Call {
        to: Slot,
        first: Slot,
        count: u8,
        size: Slot,
        target: u32,
    },
    Return {
        from: Slot,
    },
    Fail,
}

impl Routine {
    /// Calls the function at `index`, which this is. `None` means that the interpreter must.
    #[inline(always)]
    pub(super) fn run_unboxed(&self, cx: &mut Ctx, instance: &Instance, index: Index, args: &[Value]) -> Option<Value> {
        let program = self.unboxed.0.get_or_init(|| lower::program(cx, instance, index, args.len())).as_ref()?;
        self.takes_as_they_are(args).then(|| program.call(cx, instance, args))?
    }
}

impl Program {
    #[inline(never)]
    fn call(&self, cx: &mut Ctx, instance: &Instance, args: &[Value]) -> Option<Value> {
        let is_current = |(index, routine): &(Index, Weak<Routine>)| matches!(&*instance.function(*index).routines, [only] if std::ptr::eq(&**only, routine.as_ptr()));
        if self.failures.load(Relaxed) >= MOST_FAILURES || !self.functions.iter().all(is_current) {
            return None;
        }
        let mut stack = std::mem::take(&mut cx.spare_words);
        let result = run::run(cx, instance, &self.ops, &mut stack, args);
        cx.spare_words = stack;
        cx.returned_void = false;
        if result.is_none() {
            self.failures.fetch_add(1, Relaxed);
        }
        result.map(|word| self.result.value(word))
    }
}
