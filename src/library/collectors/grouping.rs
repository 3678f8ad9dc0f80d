//! `groupingBy` and `groupingByConcurrent`.

use std::sync::Arc;

use super::characteristics::Characteristics;
use super::reduction::{ACCUMULATOR_BYTES, Reduction, stepwise};
use super::to_map::{MapTarget, for_each_entry};
use crate::cycles::holds;
use crate::exec::{Note, note};
use crate::library::CachedMethod;
use crate::library::collections::{Filled, Lookup, Table, collected_map};
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Batch, Collector, Column, Contents, Intake, Use, same_kind};
use crate::source::Dialect;
use crate::value::Word;
use crate::value::{Callable, Ctx, Error, Function, Result, Value};

#[derive(Clone)]
pub struct Grouping {
    classifier: Callable,
    target: MapTarget,
    downstream: Arc<dyn Reduction>,
    get: CachedMethod<2>,
    put: CachedMethod<3>,
    compute: CachedMethod<3>,
    /// Gives null, so that `computeIfAbsent` adds nothing.
    nothing: Value,
}

impl Grouping {
    pub fn new(classifier: Callable, target: MapTarget, downstream: Arc<dyn Reduction>) -> Self {
        let (get, put, compute) =
            (CachedMethod::new("get"), CachedMethod::new("put"), CachedMethod::new("computeIfAbsent"));
        let nothing = Function::native(1, |_, _| Ok(Value::Null)).into();
        Grouping { classifier, target, downstream, get, put, compute, nothing }
    }
}

#[inline]
fn classify(cx: &mut Ctx, classifier: &Callable, element: &Value) -> Result<Value> {
    match classifier.apply(cx, element)? {
        Value::Null => Err(Error::new("NullPointerException", "element cannot be mapped to a null key")
            .label(classifier.span(), "this gave null")
            .help("filter such elements out first, or wrap the key in `Optional.ofNullable`")),
        key => {
            note(cx, || Note::Key(classifier, &key));
            Ok(key.moved())
        }
    }
}

impl Collector for Grouping {
    holds!(classifier, target, downstream);

    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        if !self.target.is_plain() {
            return stepwise(cx, self);
        }
        let (classifier, downstream) = (self.classifier.clone(), self.downstream.clone());
        Ok(Box::new(Groups {
            classifier,
            downstream,
            table: Table::default(),
            recent: Vec::new(),
            ended_on_known_key: false,
            weight: Weight::default(),
        }))
    }

    fn needs_one_container(&self) -> bool {
        self.target.may_be_shared()
    }

    fn intake(&self) -> Option<Intake> {
        self.downstream.intake().filter(|_| self.target.is_plain())?.after(Use::Key, &self.classifier)
    }
}

/// The map holds the groups' containers, so that it alone decides which keys are the same.
impl Reduction for Grouping {
    fn characteristics(&self) -> Characteristics {
        self.target.characteristics().with(self.downstream.characteristics().only(Characteristics::IDENTITY_FINISH))
    }

    fn supply(&self, cx: &mut Ctx) -> Result<Value> {
        self.target.create(cx)
    }

    fn accumulate(&self, cx: &mut Ctx, map: &Value, element: &Value) -> Result<()> {
        let key = classify(cx, &self.classifier, element)?;
        let mut group = match cx.dialect {
            Dialect::Leat => self.get.call(cx, [map, &key])?,
            // The order of a hash map depends on the method that fills it.
            Dialect::Java => self.compute.call(cx, [map, &key, &self.nothing])?,
        };
        if group.is_null() {
            group = self.downstream.supply(cx)?;
            if cx.dialect == Dialect::Leat {
                self.put.call(cx, [map, &key, &group])?;
            } else {
                let made = group.clone();
                self.compute.call(cx, [map, &key, &Function::native(1, move |_, _| Ok(made.clone())).into()])?;
            }
        }
        self.downstream.accumulate(cx, &group, element)?;
        note(cx, || Note::Added(Contents::Value(group.clone())));
        Ok(())
    }

    fn combine(&self, cx: &mut Ctx, map: &Value, later: &Value) -> Result<Value> {
        let downstream = self.downstream.clone();
        let combiner =
            Value::from(Function::native(2, move |cx, groups| downstream.combine(cx, &groups[0], &groups[1])));
        for_each_entry(cx, later, |cx, key, later| {
            if cx.dialect == Dialect::Java {
                return cx.call_method(map, "merge", &[key.clone(), later.clone(), combiner.clone()]).map(drop);
            }
            let group = match self.get.call(cx, [map, key])? {
                Value::Null => later.clone(),
                earlier => self.downstream.combine(cx, &earlier, later)?,
            };
            self.put.call(cx, [map, key, &group]).map(drop)
        })?;
        Ok(map.clone())
    }

    fn complete(&self, cx: &mut Ctx, map: &Value) -> Result<Value> {
        if !self.characteristics().has(Characteristics::IDENTITY_FINISH) {
            let downstream = self.downstream.clone();
            let finisher = Function::native(2, move |cx, entry| downstream.complete(cx, &entry[1]));
            cx.call_method(map, "replaceAll", &[finisher.into()])?;
        }
        Ok(map.clone())
    }
}

struct Groups {
    classifier: Callable,
    downstream: Arc<dyn Reduction>,
    table: Table<Box<dyn Accumulator>>,
    /// Integer keys that batches have had, with their groups, each at the place of its last bits.
    recent: Vec<(i64, usize)>,
    ended_on_known_key: bool,
    weight: Weight,
}

impl Groups {
    fn filled(&self) -> Filled {
        Filled::ByCompute { ended_on_known_key: self.ended_on_known_key }
    }

    #[inline]
    fn group_of(&mut self, cx: &mut Ctx, key: &Value) -> Result<usize> {
        Ok(match self.table.find(cx, key)? {
            Lookup::Found(index) => index,
            Lookup::Vacant(hash) => self.add_group(hash, key.clone(), self.downstream.start(cx)?),
        })
    }

    fn add_group(&mut self, hash: u64, key: Value, group: Box<dyn Accumulator>) -> usize {
        self.weight.set((self.table.len() + 1) * ACCUMULATOR_BYTES);
        self.table.push(hash, key, group)
    }
}

impl Accumulator for Groups {
    holds!(classifier, downstream, table);

    fn contents(&self) -> Contents {
        Contents::map(self.table.iter().map(|(key, group)| (key.clone(), group.contents())))
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        let key = classify(cx, &self.classifier, element)?;
        let (known, index) = (self.table.len(), self.group_of(cx, &key)?);
        self.ended_on_known_key = index < known;
        let group = self.table.value_mut(index);
        group.add(cx, element)?;
        note(cx, || Note::Added(group.contents()));
        Ok(())
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: Batch) -> Result<()> {
        let (known, mut groups) = (self.table.len(), vec![0; batch.len]);
        match batch.keys {
            Column::Words(Word::Int, keys) => {
                // A short stream should not pay for a table that it cannot fill.
                self.recent.resize(self.recent.len().max(batch.len.next_power_of_two() * 2), (0, usize::MAX));
                let slots = self.recent.len() - 1;
                for (group, key) in groups.iter_mut().zip(keys) {
                    let slot = *key as usize & slots;
                    if self.recent[slot].0 != *key || self.recent[slot].1 == usize::MAX {
                        self.recent[slot] = (*key, self.group_of(cx, &Value::Int(*key))?);
                    }
                    *group = self.recent[slot].1;
                }
            }
            Column::Values(keys) => {
                // Keys are often a few shared strings, which are told apart by address with no hashing.
                let mut known = [(0, 0); 64];
                for (group, key) in groups.iter_mut().zip(keys) {
                    let address = if let Value::Str(text) = key { text.as_ptr().addr() } else { 0 };
                    let slot = &mut known[(address >> 4 ^ address >> 10) % 64];
                    if slot.0 != address || address == 0 {
                        *slot = (address, self.group_of(cx, key)?);
                    }
                    *group = slot.1;
                }
            }
            Column::Cells(keys) => {
                for (group, key) in groups.iter_mut().zip(keys) {
                    let known = key.text().and_then(|text| self.table.find_text(text));
                    *group = known.map_or_else(|| self.group_of(cx, &key.clone().into_value()), Ok)?;
                }
            }
            keys => {
                for (lane, group) in groups.iter_mut().enumerate() {
                    *group = keys.with(lane, |key| self.group_of(cx, key))?;
                }
            }
        }
        if let Some((last, earlier)) = groups.split_last() {
            self.ended_on_known_key = *last < known || earlier.contains(last);
        }
        batch.scatter(&groups, self.table.len(), |group, part| part.add_to(cx, &mut **self.table.value_mut(group)))
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        let later = same_kind::<Self>(later)?;
        for (key, group) in later.filled().entries(cx, later.table)? {
            cx.tick()?;
            let lookup = self.table.find(cx, &key)?;
            self.ended_on_known_key = lookup.found().is_some();
            match lookup {
                Lookup::Found(index) => self.table.value_mut(index).merge(cx, group)?,
                Lookup::Vacant(hash) => _ = self.add_group(hash, key, group),
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        let filled = self.filled();
        let table = self.table.map_values(|group| cx.tick().and_then(|()| group.finish(cx)))?;
        Ok(collected_map(cx, table, filled))
    }
}
