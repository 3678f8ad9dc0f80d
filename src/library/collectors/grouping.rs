//! `groupingBy` and `groupingByConcurrent`.

use std::sync::Arc;

use super::characteristics::Characteristics;
use super::reduction::{ACCUMULATOR_BYTES, Known, Reduction, stepwise};
use super::to_map::{MapTarget, for_each_entry};
use crate::cycles::holds;
use crate::exec::{Note, note};
use crate::library::CachedMethod;
use crate::library::collections::{Filled, Finding, Lookup, Table, collected_map};
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Batch, Collector, Column, Contents, Intake, Use, same_kind};
use crate::source::Dialect;
use crate::value::{Borrowed, Callable, Ctx, Error, Function, Result, Value};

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

    /// The container of a key's group, and whether it is new.
    fn group_in(&self, cx: &mut Ctx, map: &Value, key: &Value) -> Result<(Value, bool)> {
        let mut group = match cx.dialect {
            Dialect::Leat => self.get.call(cx, [map, key])?,
            // The order of a hash map depends on the method that fills it.
            Dialect::Java => self.compute.call(cx, [map, key, &self.nothing])?,
        };
        let is_new = group.is_null();
        if is_new {
            group = self.downstream.supply(cx)?;
            if cx.dialect == Dialect::Leat {
                self.put.call(cx, [map, key, &group])?;
            } else {
                let made = group.clone();
                self.compute.call(cx, [map, key, &Function::native(1, move |_, _| Ok(made.clone())).into()])?;
            }
        }
        Ok((group, is_new))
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
            ended_on_known_key: false,
            weight: Weight::default(),
        }))
    }

    fn needs_one_container(&self) -> bool {
        self.target.may_be_shared()
    }

    fn intake(&self) -> Option<Intake> {
        self.target.before(self.downstream.intake()?.after(Use::Key, &self.classifier)?)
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
        let (group, _) = self.group_in(cx, map, &key)?;
        self.downstream.accumulate(cx, &group, element)?;
        note(cx, || Note::Added(Contents::Value(group.clone())));
        Ok(())
    }

    fn accumulate_lane(&self, cx: &mut Ctx, map: &Value, batch: &Batch, lane: usize, known: Known) -> Option<()> {
        let (keys, rest) = batch.split_key()?;
        keys.borrow(lane, |key| {
            let mut known = known.filter(|_| !key.is_null());
            let lookup = known.as_mut().and_then(|known| known.find_without_effects(cx, key));
            if let (Some(known), Some(Lookup::Found(index))) = (&mut known, lookup) {
                return self.downstream.accumulate_lane(cx, known.value_mut(index), &rest, lane, None);
            }
            let key = (key.is_inert() && !key.is_null()).then(|| key.to_value())?;
            let (group, is_new) = self.group_in(cx, map, &key).ok()?;
            match (known, lookup) {
                // The JDK's table grows at the call after the one that fills it, so that call must be made.
                (Some(known), _) if is_new && cx.dialect == Dialect::Java => *known = Table::default(),
                (Some(known), Some(Lookup::Vacant(hash))) => _ = known.push(hash, key, group.clone()),
                _ => {}
            }
            self.downstream.accumulate_lane(cx, &group, &rest, lane, None)
        })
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

    #[inline(always)]
    fn group_of_lane(&mut self, cx: &mut Ctx, key: Borrowed) -> Option<usize> {
        let lookup = self.table.find_without_effects(cx, key).filter(|_| !key.is_null())?;
        let group = match lookup {
            Lookup::Found(index) => index,
            Lookup::Vacant(hash) => self.add_group(hash, key.to_value(), self.downstream.start(cx).ok()?),
        };
        self.ended_on_known_key = lookup.found().is_some();
        Some(group)
    }

    /// The group of a lane, for whose key an earlier search has given `finding`.
    #[inline(always)]
    fn group_after(&mut self, cx: &mut Ctx, finding: Finding, keys: &Column, lane: usize) -> Option<usize> {
        let Some(group) = finding.index() else { return self.group_of_new_key(cx, keys, lane) };
        self.ended_on_known_key = true;
        Some(group)
    }

    #[inline(never)]
    fn group_of_new_key(&mut self, cx: &mut Ctx, keys: &Column, lane: usize) -> Option<usize> {
        keys.borrow(lane, |key| self.group_of_lane(cx, key))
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

    #[inline]
    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        let (keys, rest) = batch.split_key()?;
        let group = keys.borrow(lane, |key| self.group_of_lane(cx, key))?;
        self.table.value_mut(group).add_lane(cx, &rest, lane)
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> usize {
        let Some((keys, rest)) = batch.split_key() else { return 0 };
        let findings = self.table.find_all(&keys, batch.len);
        if !batch.can_scatter(self.table.len()) {
            return batch.take_lanes(|lane| {
                let group = self.group_after(cx, findings[lane], &keys, lane)?;
                self.table.value_mut(group).add_lane(cx, &rest, lane)
            });
        }
        // No group can refuse its numbers, so all the groups may be found first.
        let mut groups = Vec::with_capacity(batch.len);
        groups.extend((0..).zip(findings).map_while(|(lane, finding)| self.group_after(cx, finding, &keys, lane)));
        batch.scatter(&groups, self.table.len(), |group, part| _ = self.table.value_mut(group).add_batch(cx, part));
        groups.len()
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
