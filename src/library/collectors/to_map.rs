//! `toMap` and `toConcurrentMap`, and what they share with grouping.

use super::characteristics::Characteristics;
use super::reduction::{Known, Reduction, stepwise};
use crate::cycles::{Traverse, Visitor, holds};
use crate::exec::{Note, note};
use crate::library::collections::{Filled, Lookup, Table, collected_map};
use crate::library::{CachedMethod, construct};
use crate::limits::Halt;
use crate::pipeline::{Accumulator, Batch, Collector, Contents, Intake, Need, Use, same_kind};
use crate::value::{Callable, Ctx, Effects, Error, Function, Result, Value};

#[derive(Clone)]
pub struct ToMap {
    key: Callable,
    value: Callable,
    /// Without one, a key may come only once.
    merger: Option<Callable>,
    target: MapTarget,
    store: CachedMethod<3>,
    merge: CachedMethod<4>,
}

/// The map that a collector fills.
#[derive(Clone)]
pub struct MapTarget {
    pub supplier: Option<Callable>,
    pub is_concurrent: bool,
}

impl MapTarget {
    /// Whether it is a `HashMap` that nobody sees before it is full, so that a bare table can stand in for it.
    pub fn is_plain(&self) -> bool {
        self.supplier.is_none() && !self.is_concurrent
    }

    /// A script may supply the same concurrent map every time.
    pub fn may_be_shared(&self) -> bool {
        self.supplier.is_some() && self.is_concurrent
    }

    /// The intake of a collector that fills it, from that of the elements.
    pub fn before(&self, intake: Intake) -> Option<Intake> {
        match &self.supplier {
            Some(supplier) => intake.after(Use::Supply, supplier),
            None => Some(intake),
        }
    }

    pub fn characteristics(&self) -> Characteristics {
        if self.is_concurrent { Characteristics::SHARED } else { Characteristics::NONE }
    }

    pub fn create(&self, cx: &mut Ctx) -> Result<Value> {
        match &self.supplier {
            Some(supplier) => supplier.call(cx, &[]),
            None if self.is_concurrent => construct(cx, "ConcurrentHashMap", &[]),
            None => Ok(collected_map(cx, Table::default(), Filled::ByPut)),
        }
    }
}

/// Hands `take` each key of a map with its value.
pub fn for_each_entry(
    cx: &mut Ctx,
    map: &Value,
    mut take: impl FnMut(&mut Ctx, &Value, &Value) -> Result<()>,
) -> Result<()> {
    let (get_key, get_value) = (CachedMethod::new("getKey"), CachedMethod::new("getValue"));
    let entries = cx.call_method(map, "entrySet", &[])?;
    for entry in cx.elements(&entries)?.iter() {
        cx.tick()?;
        let (key, value) = (get_key.call(cx, [entry])?, get_value.call(cx, [entry])?);
        take(cx, &key, &value)?;
    }
    Ok(())
}

impl ToMap {
    pub fn new(key: Callable, value: Callable, merger: Option<Callable>, target: MapTarget) -> Self {
        ToMap { key, value, merger, target, store: CachedMethod::new("putIfAbsent"), merge: CachedMethod::new("merge") }
    }

    #[inline]
    fn entry_for(&self, cx: &mut Ctx, element: &Value) -> Result<(Value, Value)> {
        let key = self.key.apply(cx, element)?;
        note(cx, || Note::Key(&self.key, &key));
        let value = self.value.apply(cx, element)?;
        note(cx, || Note::Mapped(&self.value, &value));
        if value.is_null() {
            return Err(Error::null().label(self.value.span(), "this gave null").help("`toMap` takes no null values"));
        }
        Ok((key, value))
    }

    /// Gives the value that the key has afterwards.
    fn put(&self, cx: &mut Ctx, map: &Value, key: &Value, value: &Value) -> Result<Value> {
        match &self.merger {
            Some(merger) if cx.takes_notes => {
                let merger = merger.clone();
                let noted = Function::native(2, move |cx, pair| merge(cx, &merger, [pair[0].clone(), pair[1].clone()]));
                self.merge.call(cx, [map, key, value, &noted.into()])
            }
            Some(merger) => self.merge.call(cx, [map, key, value, merger.value()]),
            None => match self.store.call(cx, [map, key, value])? {
                Value::Null => Ok(value.clone()),
                old => Err(duplicate(cx, key, &old, value)?),
            },
        }
    }
}

#[inline]
fn merge(cx: &mut Ctx, merger: &Callable, pair: [Value; 2]) -> Result<Value> {
    merger.call(cx, &pair).inspect(|merged| note(cx, || Note::Merged(merger, [&pair[0], &pair[1], merged])))
}

#[cold]
fn duplicate(cx: &mut Ctx, key: &Value, old: &Value, new: &Value) -> Result<Error> {
    note(cx, || Note::Duplicate(old));
    let (key, old, new) = (cx.show(key)?, cx.show(old)?, cx.show(new)?);
    Ok(Error::new("IllegalStateException", format!("Duplicate key {key} (attempted merging values {old} and {new})"))
        .help("pass a third argument that merges the two, such as `(first, second) -> first`, or use `groupingBy`"))
}

impl Collector for ToMap {
    holds!(key, value, merger, target);

    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        if !self.target.is_plain() {
            return stepwise(cx, self);
        }
        Ok(Box::new(Entries {
            rules: self.clone(),
            table: Table::default(),
            has_gaps: false,
            ended_on_known_key: false,
        }))
    }

    fn needs_one_container(&self) -> bool {
        self.target.may_be_shared()
    }

    fn intake(&self) -> Option<Intake> {
        let intake = Intake::new(Need::Values).filter(|_| self.merger.as_ref().is_none_or(Callable::looks_pure))?;
        self.target.before(intake.after(Use::Map, &self.value)?.after(Use::Key, &self.key)?)
    }
}

impl Reduction for ToMap {
    fn characteristics(&self) -> Characteristics {
        self.target.characteristics().with(Characteristics::IDENTITY_FINISH)
    }

    fn supply(&self, cx: &mut Ctx) -> Result<Value> {
        self.target.create(cx)
    }

    fn accumulate(&self, cx: &mut Ctx, map: &Value, element: &Value) -> Result<()> {
        let (key, value) = self.entry_for(cx, element)?;
        let stored = self.put(cx, map, &key, &value)?;
        note(cx, || Note::Added(Contents::Value(stored)));
        Ok(())
    }

    fn accumulate_lane(&self, cx: &mut Ctx, map: &Value, batch: &Batch, lane: usize, _: Known) -> Option<()> {
        let key = batch.keys.first()?.borrow(lane, |key| key.is_inert().then(|| key.to_value()))?;
        let value = Some(batch.values.value(lane)).filter(|value| !value.is_null())?;
        let Some(merger) = &self.merger else {
            return self.store.call(cx, [map, &key, &value]).ok()?.is_null().then_some(());
        };
        let without_effects = Function::holding(merger.clone(), 2, |merger, cx, pair| {
            merger.call_without_effects(cx, pair, Effects::Reads).ok_or_else(|| Halt::Abandoned.into())
        });
        self.merge.call(cx, [map, &key, &value, &without_effects.into()]).ok().map(drop)
    }

    fn combine(&self, cx: &mut Ctx, map: &Value, later: &Value) -> Result<Value> {
        for_each_entry(cx, later, |cx, key, value| self.put(cx, map, key, value).map(drop))?;
        Ok(map.clone())
    }
}

struct Entries {
    rules: ToMap,
    /// A `null` stands where the merger has removed an entry.
    table: Table<Value>,
    has_gaps: bool,
    ended_on_known_key: bool,
}

impl Entries {
    fn filled(&self) -> Filled {
        let Entries { ended_on_known_key, .. } = *self;
        if self.rules.merger.is_some() { Filled::ByCompute { ended_on_known_key } } else { Filled::ByPut }
    }

    #[inline]
    fn put(&mut self, cx: &mut Ctx, key: &Value, value: Value) -> Result<&Value> {
        let old = self.table.entry(cx, key, |_| Ok(Value::Null))?;
        self.ended_on_known_key = !old.is_null();
        *old = match &self.rules.merger {
            _ if old.is_null() => value,
            Some(merger) => merge(cx, merger, [std::mem::take(old), value])?,
            None => return Err(duplicate(cx, key, old, &value)?),
        };
        self.has_gaps |= old.is_null();
        Ok(old)
    }

    /// `known` is the index of the lane's key, if that has been found.
    #[inline(always)]
    fn put_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize, known: Option<usize>) -> Option<()> {
        let (keys, value) = (batch.keys.first()?, Some(batch.values.value(lane)).filter(|value| !value.is_null())?);
        let find = || keys.borrow(lane, |key| self.table.find_without_effects(cx, key));
        match known.map(Lookup::Found).or_else(find)? {
            Lookup::Vacant(hash) => {
                self.table.push(hash, keys.value(lane), value);
                self.ended_on_known_key = false;
            }
            Lookup::Found(index) => {
                let old = self.table.value_mut(index);
                let merger = self.rules.merger.as_ref().filter(|_| !old.is_null())?;
                let mut pair = [std::mem::take(old).moved(), value.moved()];
                let Some(merged) = merger.call_without_effects(cx, &pair, Effects::Reads) else {
                    *old = std::mem::take(&mut pair[0]);
                    return None;
                };
                old.assign(merged);
                (self.has_gaps, self.ended_on_known_key) = (self.has_gaps || old.is_null(), true);
            }
        }
        Some(())
    }

    fn put_all(&mut self, cx: &mut Ctx, entries: impl IntoIterator<Item = (Value, Value)>) -> Result<()> {
        for (key, value) in entries.into_iter().filter(|(_, value)| !value.is_null()) {
            cx.tick()?;
            self.put(cx, &key, value)?;
        }
        Ok(())
    }
}

impl Accumulator for Entries {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        Collector::traverse(&self.rules, visitor);
        visitor.visit(&self.table);
    }

    fn contents(&self) -> Contents {
        let entries = self.table.iter().filter(|(_, value)| !value.is_null());
        Contents::map(entries.map(|(key, value)| (key.clone(), Contents::Value(value.clone()))))
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        let (key, value) = self.rules.entry_for(cx, element)?;
        let stored = self.put(cx, &key, value)?;
        note(cx, || Note::Added(Contents::Value(stored.clone())));
        Ok(())
    }

    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        self.put_lane(cx, batch, lane, None)
    }

    fn add_batch(&mut self, cx: &mut Ctx, batch: &Batch) -> usize {
        let Some(keys) = batch.keys.first() else { return 0 };
        let findings = self.table.find_all(keys, batch.len);
        batch.take_lanes(|lane| self.put_lane(cx, batch, lane, findings[lane].index()))
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        let later = same_kind::<Self>(later)?;
        let entries = later.filled().entries(cx, later.table)?;
        self.put_all(cx, entries)
    }

    fn finish(mut self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        let filled = self.filled();
        if self.has_gaps {
            let with_gaps = std::mem::take(&mut self.table);
            self.put_all(cx, with_gaps)?;
        }
        Ok(collected_map(cx, self.table, filled))
    }
}

impl Traverse for MapTarget {
    holds!(supplier);
}
