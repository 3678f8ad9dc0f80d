//! Where collections keep their elements. No lock in here is held while script code runs.

mod buckets;
mod cells;
mod guard;
mod linked;
mod store;
mod striped_locks;
mod tree;

pub use buckets::{Buckets, Coded, Insertion, Scheme};
pub use cells::{Cells, Rows};
pub use guard::Guard;
pub use store::{Pair, Place, State, Store, retry};
pub use striped_locks::StripedLocks;
pub use tree::Tree;

use crate::cycles::{Traverse, holds};
use crate::value::{Order, Result, Value};

/// The order of a sorted collection, with the comparator that `comparator()` gives back.
#[derive(Clone, Default)]
pub struct Sorting {
    pub order: Order,
    pub comparator: Value,
}

impl Sorting {
    pub fn of(comparator: &Value) -> Result<Sorting> {
        Ok(Sorting { order: Order::of(comparator)?, comparator: comparator.clone() })
    }
}

impl Traverse for Sorting {
    holds!(order, comparator);
}
