//! Collections and arrays as the sources of streams, with the characteristics that the JDK gives each.

use std::sync::Arc;

use super::collection::{Body, Collection, Part};
use super::derived::defines;
use super::entry::Entry;
use super::heap::Heap;
use super::map::{self, Map};
use super::storage::{Coded, Scheme};
use super::walk::Walk;
use super::{classes, list};
use crate::cycles::holds;
use crate::library::is_instance;
use crate::pipeline::{Feed, Flags, Kind, Source, Spread};
use crate::value::{Array, Ctx, Cursor, Effects, ElementType, Primitive, Result, Sequence, Value};

/// What a stream over a collection or an array starts from. `None` for any other value.
pub fn source_of(cx: &mut Ctx, value: &Value) -> Result<Option<(Source, Flags, Kind)>> {
    if let Value::Array(array) = value {
        return Ok(Some((Source::array(array, 0..array.len()), Flags::FIXED, kind_of(array))));
    }
    let Some(collection) = value.native::<Collection>() else {
        return Ok(is_instance(value, &classes::COLLECTION).then(|| scripted_source(value)));
    };
    let flags = match &collection.body {
        Body::List(list) => list_flags(list)?,
        Body::Heap(_) => Flags::SIZED.with(Flags::NONNULL),
        Body::Map(..) if collection.class.is_a(&classes::SINGLETON_SET) => SINGLE,
        Body::Map(map, part) => map_flags(map, *part),
    };
    let source = match &collection.body {
        Body::List(list) if let Some(rows) = list.rows() => rows,
        Body::List(list) if list.flavor.is_constant() || list.flavor == list::Flavor::CopyOnWrite => {
            Source::items(list.snapshot(cx)?)
        }
        Body::List(list) | Body::Heap(Heap { list, .. }) if let Some(sequence) = list.sequence() => {
            Source::list(sequence.clone())
        }
        _ => Source::feed(CollectionFeed { collection: collection.clone(), walk: None, taken: 0 }),
    };
    Ok(Some((source, flags, Kind::Object)))
}

/// Like [`source_of`], and for a script's `Iterable` a source of unknown size.
pub fn source_of_iterable(cx: &mut Ctx, iterable: &Value) -> Result<(Source, Flags, Kind)> {
    Ok(source_of(cx, iterable)?.unwrap_or_else(|| scripted_source(iterable)))
}

/// A script's object has the characteristics that its interface promises.
fn scripted_source(iterable: &Value) -> (Source, Flags, Kind) {
    let is_sized = is_instance(iterable, &classes::COLLECTION) && defines(iterable, "size");
    let flags = flags_that_hold([
        (Flags::SIZED, is_sized),
        (Flags::DISTINCT, is_instance(iterable, &classes::SET)),
        (Flags::ORDERED, is_instance(iterable, &classes::LIST) || is_instance(iterable, &classes::SEQUENCED_SET)),
    ]);
    (Source::feed(IterableFeed { iterable: iterable.clone(), cursor: None, is_sized, taken: 0 }), flags, Kind::Object)
}

fn flags_that_hold<const N: usize>(all: [(Flags, bool); N]) -> Flags {
    all.into_iter().fold(Flags::NONE, |flags, (flag, holds)| if holds { flags.with(flag) } else { flags })
}

/// The storage of a list of the library's that shows all of it, and that a loop expects not to change.
#[inline]
pub fn plain_list(value: &Value) -> Option<&Sequence> {
    let Value::Native(handle) = value else { return None };
    match &handle.downcast::<Collection>()?.body {
        Body::List(list) if !list.flavor.is_concurrent() => list.sequence().map(|it| &**it),
        _ => None,
    }
}

pub fn kind_of(array: &Arc<Array>) -> Kind {
    match array.element {
        ElementType::Primitive(Primitive::Int) => Kind::Int,
        ElementType::Primitive(Primitive::Long | Primitive::JavaLong) => Kind::Long,
        ElementType::Primitive(Primitive::Double) => Kind::Double,
        _ => Kind::Object,
    }
}

/// What a collection has that holds one element for ever.
const SINGLE: Flags = Flags::RANGE.without(Flags::SORTED);

fn list_flags(list: &list::List) -> Result<Flags> {
    Ok(match list.flavor {
        list::Flavor::ConcurrentQueue => Flags::PIECES.with(Flags::CONCURRENT),
        list::Flavor::ArrayDeque => Flags::LISTED.with(Flags::NONNULL),
        list::Flavor::CopyOnWrite => Flags::FIXED,
        list::Flavor::Empty => Flags::SIZED,
        list::Flavor::Singleton | list::Flavor::Immutable if list.len()? == 1 && list.sequence().is_some() => SINGLE,
        _ => Flags::LISTED,
    })
}

fn map_flags(map: &Map, part: Part) -> Flags {
    let sorting = map.store.sorting.as_ref().filter(|_| map.flavor != map::Flavor::Enum);
    let is_keys = matches!(part, Part::Members | Part::Keys);
    // Of the views of a tree, only key sets report their order, and those do not know their size if bounded.
    let is_whole = map.bounds.is_none() && !map.reversed;
    let is_concurrent = map.flavor == map::Flavor::Concurrent && !map.class.is_a(&classes::HASHTABLE);
    let is_linked = matches!(map.flavor, map::Flavor::Linked | map::Flavor::AccessOrdered);
    flags_that_hold([
        (Flags::DISTINCT, part != Part::Values),
        (Flags::SORTED, is_keys && !map.reversed && sorting.is_some_and(|sorting| sorting.comparator.is_null())),
        (Flags::ORDERED, is_linked || sorting.is_some() && (is_whole || is_keys)),
        (Flags::SIZED, !is_concurrent && (map.bounds.is_none() || !is_keys)),
        (Flags::CONCURRENT.with(Flags::NONNULL), is_concurrent),
        (Flags::UNEVEN, map.flavor == map::Flavor::Hash || map.flavor == map::Flavor::Tree && is_whole),
    ])
}

/// A feed gives its first elements singly, so batches would take next to nothing of a smaller map.
const LEAST_BATCHED: usize = 48;

struct CollectionFeed {
    collection: Collection,
    walk: Option<Box<dyn Walk>>,
    taken: usize,
}

impl Feed for CollectionFeed {
    holds!(collection, walk);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let walk = match &mut self.walk {
            Some(walk) => walk,
            None => self.walk.insert(self.collection.walk(cx)?),
        };
        match Walk::next(&mut **walk, cx)? {
            None => walk.check_unchanged().map(|()| None),
            element => {
                self.taken += 1;
                Ok(element)
            }
        }
    }

    fn size(&mut self, cx: &mut Ctx) -> Result<Option<u64>> {
        Ok(Some(self.collection.len(cx)?.saturating_sub(self.taken) as u64))
    }

    fn preview(&mut self, _cx: &mut Ctx, most: usize) -> Option<Source> {
        self.walk.as_ref()?.preview(most)
    }

    fn pass(&mut self, count: usize) {
        self.taken += count;
        self.walk.iter_mut().for_each(|walk| walk.pass(count));
    }

    fn sample(&self, cx: &mut Ctx) -> Option<Value> {
        let preview = cx.speculate(Effects::Reads, |cx| Ok(self.collection.walk(cx)?.preview(LEAST_BATCHED)));
        let mut preview = preview.flatten()?;
        (preview.size(cx).ok()? == Some(LEAST_BATCHED as u64)).then(|| preview.next(cx).ok()?)?
    }

    fn spread(&mut self, cx: &mut Ctx) -> Result<Option<Spread>> {
        let (Body::Map(map, part), None) = (&self.collection.body, &self.walk) else { return Ok(None) };
        let scheme = map.store.lock().buckets().map(|buckets| buckets.scheme);
        if map.store.sorting.is_some() {
            let items = Arc::new(self.collection.items(cx)?);
            let (slots, slot_count) = ((0..items.len()).collect(), items.len());
            return Ok(Some(Spread { items, slots, slot_count, is_backward: false }));
        } else if matches!(scheme, None | Some(Scheme::Hashtable)) {
            return Ok(None);
        }
        let (state, entries) = map.store.arrange(cx)?;
        let Some(buckets) = state.buckets() else { return Ok(None) };
        let element = |&(at, _): &Coded| match (part, state.pair(at).unwrap_or_default()) {
            (Part::Entries, pair) => Entry::of(map, at, state.version, pair).into(),
            (Part::Values, (_, value)) => value,
            (Part::Members | Part::Keys, (key, _)) => key,
        };
        Ok(Some(Spread {
            items: Arc::new(entries.iter().map(element).collect()),
            slots: entries.iter().map(|(_, code)| buckets.bucket(*code)).collect(),
            slot_count: buckets.capacity(),
            is_backward: scheme == Some(Scheme::ConcurrentHashMap),
        }))
    }
}

struct IterableFeed {
    iterable: Value,
    cursor: Option<Box<dyn Cursor>>,
    is_sized: bool,
    taken: u64,
}

impl Feed for IterableFeed {
    holds!(iterable, cursor);

    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        let cursor = match &mut self.cursor {
            Some(cursor) => cursor,
            None => self.cursor.insert(cx.iterate(&self.iterable)?),
        };
        self.taken += 1;
        Feed::next(cursor, cx)
    }

    fn size(&mut self, cx: &mut Ctx) -> Result<Option<u64>> {
        let size = self.is_sized.then(|| cx.call_method(&self.iterable, "size", &[])?.to_int()).transpose()?;
        Ok(size.map(|size| u64::try_from(size).unwrap_or(0).saturating_sub(self.taken)))
    }
}
