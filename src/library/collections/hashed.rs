//! Making hash maps and hash sets, which iterate in the order of their dialect.

use std::convert::Infallible;

use super::collection::Collection;
use super::errors::illegal;
use super::map::{Flavor, Map};
use super::storage::{Buckets, Coded, Insertion, Pair, Scheme, Store};
use super::{Table, classes};
use crate::source::Dialect;
use crate::value::{Ctx, NativeClass, Result, Value};

/// The calls by which a Java collector would have filled its `HashMap`. They decide its size and its order.
#[derive(Clone, Copy)]
pub enum Filled {
    ByPut,
    /// The table grows only at the call after the one that fills it, so it matters whether the last one added a key.
    ByCompute {
        ended_on_known_key: bool,
    },
}

impl Filled {
    fn insertion(self) -> Insertion {
        if let Filled::ByPut = self { Insertion::Put } else { Insertion::Compute }
    }

    /// The table after `count` keys.
    fn buckets(self, count: usize) -> Buckets {
        let (mut buckets, insertion) = (Buckets::new(Scheme::HashMap, None, None), self.insertion());
        for len in 0..count {
            if insertion == Insertion::Compute {
                buckets.begin_compute(len);
            }
            buckets.add(len, insertion);
        }
        if let Filled::ByCompute { ended_on_known_key: true } = self {
            buckets.begin_compute(count);
        }
        buckets
    }

    fn map(self, cx: &Ctx, table: Table<Value>) -> Map {
        let store = match cx.dialect {
            Dialect::Leat => Store::hashed(table),
            Dialect::Java => {
                let buckets = self.buckets(table.len());
                Store::bucketed(table, buckets, self.insertion())
            }
        };
        Map::over(&classes::HASH_MAP, Flavor::Hash, store)
    }

    /// The entries of a table, in the order in which its `HashMap` would iterate.
    pub fn entries<V>(self, cx: &mut Ctx, table: Table<V>) -> Result<Vec<(Value, V)>> {
        if cx.dialect == Dialect::Leat {
            return Ok(table.into_iter().collect());
        }
        let mut order = Vec::<Coded>::with_capacity(table.len());
        for (index, row) in table.rows.iter().enumerate() {
            order.push((index, row.key.placing_code(row.hash).map_or_else(|| cx.hash_code(&row.key), Ok)?));
        }
        if self.insertion() == Insertion::Compute {
            order.reverse();
        }
        self.buckets(table.len()).arrange(&mut order);
        let mut entries: Vec<_> = table.into_iter().map(Some).collect();
        Ok(order.into_iter().filter_map(|(index, _)| entries[index].take()).collect())
    }
}

/// The `HashMap` of a collector.
pub fn collected_map(cx: &Ctx, table: Table<Value>, filled: Filled) -> Value {
    filled.map(cx, table).into()
}

/// The `HashSet` of a collector.
pub fn collected_set(cx: &Ctx, table: Table<()>) -> Value {
    let Ok(table) = table.map_values(|()| Ok::<_, Infallible>(Value::Bool(true)));
    Collection::set(&classes::HASH_SET, Filled::ByPut.map(cx, table)).into()
}

/// What a constructor is told about the size of its table.
#[derive(Clone, Copy)]
pub enum Sizing {
    Default,
    /// A capacity, and perhaps a load factor.
    Given(i64, Option<f64>),
    /// How many entries will come.
    Holding(usize),
}

impl Sizing {
    /// For a constructor whose first argument, if it has one, is a capacity.
    pub fn of(capacity: Option<&Value>, load_factor: Option<f64>) -> Result<Sizing> {
        capacity.map_or(Ok(Sizing::Default), |capacity| Ok(Sizing::Given(capacity.to_int()?, load_factor)))
    }

    /// An empty map.
    pub fn map(self, cx: &Ctx, class: &'static NativeClass, flavor: Flavor) -> Result<Map> {
        if let Sizing::Given(capacity @ ..0, _) = self {
            return Err(illegal(format!("Illegal initial capacity: {capacity}")));
        }
        let scheme = match flavor {
            _ if cx.dialect == Dialect::Leat => None,
            Flavor::Hash => Some(Scheme::HashMap),
            Flavor::Concurrent if class.is_a(&classes::HASHTABLE) => Some(Scheme::Hashtable),
            Flavor::Concurrent => Some(Scheme::ConcurrentHashMap),
            _ => None,
        };
        Ok(Map::empty(class, flavor, scheme.map(|scheme| self.buckets(scheme)).transpose()?))
    }

    fn buckets(self, scheme: Scheme) -> Result<Buckets> {
        Ok(match self {
            Sizing::Default => Buckets::new(scheme, None, None),
            Sizing::Given(_, Some(factor)) if factor <= 0.0 || factor.is_nan() => {
                return Err(illegal(format!("Illegal load factor: {}", Value::Float(factor as f32).sketch())));
            }
            Sizing::Given(capacity, factor) => {
                Buckets::new(scheme, Some(usize::try_from(capacity).unwrap_or(usize::MAX)), factor.map(|it| it as f32))
            }
            Sizing::Holding(count) => Buckets::holding(scheme, count),
        })
    }
}

impl Map {
    /// The entries as a `Hashtable`'s own `forEach` takes them: from the first bucket, where its iterators end.
    pub fn pairs_from_first_bucket(&self, cx: &mut Ctx) -> Result<Option<Vec<Pair>>> {
        if self.store.lock().buckets().is_none_or(|buckets| buckets.scheme != Scheme::Hashtable) {
            return Ok(None);
        }
        let (state, entries) = self.store.arrange(cx)?;
        Ok(state.buckets().map(|buckets| {
            let chains = entries.chunk_by(|a, b| buckets.bucket(a.1) == buckets.bucket(b.1));
            chains.rev().flatten().filter_map(|(at, _)| state.pair(*at)).collect()
        }))
    }
}
