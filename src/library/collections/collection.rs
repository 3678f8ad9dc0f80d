//! The one native type behind every list, set, queue and view of a map.

use super::classes;
use super::entry::Entry;
use super::errors::{self, unsupported};
use super::heap::Heap;
use super::list::{self, List};
use super::map::Map;
use super::storage::Pair;
use super::walk::{ListWalk, MapWalk, SnapshotWalk, Walk};
use crate::cycles::{Traverse, Visitor, holds};
use crate::library::declare::Argument;
use crate::value::{Ctx, Cursor, Error, Items, NativeClass, Result, Value};

/// Its class decides which methods a script can reach, and its body what they do. A clone is a view.
#[derive(Clone)]
pub struct Collection {
    pub class: &'static NativeClass,
    pub body: Body,
}

#[derive(Clone)]
pub enum Body {
    List(List),
    Heap(Heap),
    Map(Map, Part),
}

/// What a collection shows of a map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The keys of a map that only exists to be a set, so that they can be added to.
    Members,
    Keys,
    Values,
    Entries,
}

impl Collection {
    #[inline]
    pub fn list(class: &'static NativeClass, list: List) -> Collection {
        Collection { class, body: Body::List(list) }
    }

    pub fn set(class: &'static NativeClass, map: Map) -> Collection {
        Collection { class, body: Body::Map(map, Part::Members) }
    }

    /// A collection as it is, or the elements of anything else iterable.
    pub fn of(cx: &mut Ctx, iterable: &Value) -> Result<Collection> {
        match iterable.native::<Collection>() {
            Some(collection) => Ok(collection.clone()),
            None => Ok(Collection::list(&classes::LIST, List::new(list::Flavor::ArrayList, cx.elements(iterable)?))),
        }
    }

    pub fn len(&self, cx: &mut Ctx) -> Result<usize> {
        match &self.body {
            Body::List(list) | Body::Heap(Heap { list, .. }) => list.len(),
            Body::Map(map, _) => map.len(cx),
        }
    }

    pub fn walk(&self, cx: &mut Ctx) -> Result<Box<dyn Walk>> {
        Ok(match &self.body {
            Body::List(list) if !list.flavor.is_concurrent() => Box::new(ListWalk::new(list, 0)?),
            Body::List(list) | Body::Heap(Heap { list, .. }) => Box::new(SnapshotWalk::new(cx, self, list)?),
            Body::Map(map, part) => Box::new(MapWalk::over(cx, map, *part)?),
        })
    }

    pub fn for_each(&self, cx: &mut Ctx, mut visit: impl FnMut(&mut Ctx, Value) -> Result<()>) -> Result<()> {
        let mut walk = self.walk(cx)?;
        while let Some(element) = Walk::next(&mut *walk, cx)? {
            cx.tick()?;
            visit(cx, element)?;
        }
        walk.check_unchanged()
    }

    /// A walk that has just passed the first element that passes `test`.
    pub fn find(
        &self,
        cx: &mut Ctx,
        mut test: impl FnMut(&mut Ctx, &Value) -> Result<bool>,
    ) -> Result<Option<Box<dyn Walk>>> {
        let mut walk = self.walk(cx)?;
        while let Some(element) = Walk::next(&mut *walk, cx)? {
            cx.tick()?;
            if test(cx, &element)? {
                return Ok(Some(walk));
            }
        }
        Ok(None)
    }

    /// A copy of the elements.
    pub fn items(&self, cx: &mut Ctx) -> Result<Items> {
        if let Body::List(list) | Body::Heap(Heap { list, .. }) = &self.body {
            return list.copy(cx);
        }
        let mut cursor = self.walk(cx)?;
        let mut items = Items::default();
        while let Some(element) = Cursor::next(&mut cursor, cx)? {
            cx.tick()?;
            items.push(element);
        }
        Ok(items)
    }

    pub fn contains(&self, cx: &mut Ctx, wanted: &Value) -> Result<bool> {
        match &self.body {
            Body::List(list) | Body::Heap(Heap { list, .. }) => Ok(list.index_of(cx, wanted, false)?.is_some()),
            Body::Map(map, Part::Members | Part::Keys) => Ok(map.peek(cx, wanted)?.is_some()),
            Body::Map(map, Part::Values) => {
                map.check_value(wanted)?;
                Ok(self.find(cx, |cx, value| cx.equals(wanted, value))?.is_some())
            }
            Body::Map(map, Part::Entries) => {
                let Some(entry) = wanted.native::<Entry>() else { return Ok(false) };
                map.peek(cx, &entry.key)?.map_or(Ok(false), |value| cx.equals(&value, &entry.value()))
            }
        }
    }

    pub fn contains_all(&self, cx: &mut Ctx, other: &Collection) -> Result<bool> {
        Ok(other.find(cx, |cx, element| Ok(!self.contains(cx, element)?))?.is_none())
    }

    #[inline]
    pub fn add(&self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        match &self.body {
            Body::List(list) => {
                let at_back = !std::ptr::eq(self.class, &classes::LIFO_QUEUE);
                list.push(cx, at_back, element.clone()).map(|()| true)
            }
            Body::Heap(heap) => heap.add(cx, element).map(|()| true),
            Body::Map(map, Part::Members) => Ok(map.put(cx, element, Value::Bool(true))?.is_none()),
            Body::Map(..) => Err(unsupported().help("add to the map itself, with `put`")),
        }
    }

    pub fn add_all(&self, cx: &mut Ctx, elements: &[Value]) -> Result<bool> {
        self.check_writable()?;
        elements.iter().try_fold(false, |changed, element| {
            cx.tick()?;
            Ok(self.add(cx, element)? || changed)
        })
    }

    pub fn remove(&self, cx: &mut Ctx, unwanted: &Value) -> Result<bool> {
        self.check_writable()?;
        match &self.body {
            Body::List(list) => list.remove_value(cx, unwanted, false),
            Body::Heap(heap) => match heap.list.index_of(cx, unwanted, false)? {
                Some(index) => heap.remove(cx, index).map(|_| true),
                None => Ok(false),
            },
            Body::Map(map, Part::Members | Part::Keys) => Ok(map.remove(cx, unwanted)?.is_some()),
            Body::Map(_, Part::Values) => match self.find(cx, |cx, value| cx.equals(unwanted, value))? {
                Some(mut walk) => walk.remove(cx).map(|()| true),
                None => Ok(false),
            },
            Body::Map(map, Part::Entries) => {
                unwanted.native::<Entry>().map_or(Ok(false), |entry| map.exchange(cx, &entry.key, &entry.value(), None))
            }
        }
    }

    pub fn remove_if(&self, cx: &mut Ctx, mut test: impl FnMut(&mut Ctx, &Value) -> Result<bool>) -> Result<bool> {
        self.check_writable()?;
        let mut changed = false;
        let (Body::List(list) | Body::Heap(Heap { list, .. })) = &self.body else {
            let mut walk = self.walk(cx)?;
            while let Some(element) = Walk::next(&mut *walk, cx)? {
                cx.tick()?;
                if test(cx, &element)? {
                    walk.remove(cx)?;
                    changed = true;
                }
            }
            return Ok(changed);
        };
        list.rewrite(cx, |cx, items| {
            let mut kept = 0;
            for index in 0..items.len() {
                cx.tick()?;
                if !test(cx, &items[index])? {
                    items.swap(kept, index);
                    kept += 1;
                }
            }
            changed = kept < items.len();
            items.edit(|items| items.truncate(kept));
            Ok(())
        })?;
        if let (true, Body::Heap(heap)) = (changed, &self.body) {
            heap.restore(cx)?;
        }
        Ok(changed)
    }

    pub fn clear(&self, cx: &mut Ctx) -> Result<()> {
        match &self.body {
            Body::List(list) | Body::Heap(Heap { list, .. }) => list.splice(cx, 0..list.len()?, Items::default()),
            Body::Map(map, _) => map.clear(cx),
        }
    }

    /// The first element or the last, which with `remove` leaves the collection.
    pub fn end(&self, cx: &mut Ctx, last: bool, remove: bool) -> Result<Option<Value>> {
        match &self.body {
            Body::List(list) if remove => list.pop(cx, last),
            Body::Heap(heap) if remove => heap.remove(cx, 0),
            Body::List(list) | Body::Heap(Heap { list, .. }) => list.peek(last),
            Body::Map(map, part) => Ok(map.end(cx, last, remove)?.map(|pair| part.of(map, pair))),
        }
    }

    /// [`Collection::end`] for the methods that throw when there is no element.
    pub fn existing_end(&self, cx: &mut Ctx, last: bool, remove: bool) -> Result<Value> {
        self.end(cx, last, remove)?.ok_or_else(|| errors::no_element().help("the collection is empty"))
    }

    pub fn add_at_end(&self, cx: &mut Ctx, last: bool, element: &Value) -> Result<()> {
        match &self.body {
            Body::List(list) => list.push(cx, last, element.clone()),
            Body::Map(map, Part::Members) => map.put_at_end(cx, last, element, Value::Bool(true)).map(drop),
            _ => Err(unsupported()),
        }
    }

    pub fn reversed(&self) -> Collection {
        let body = match &self.body {
            Body::List(list) => Body::List(list.reversed()),
            Body::Map(map, part) => Body::Map(map.reversed(), *part),
            Body::Heap(_) => self.body.clone(),
        };
        Collection { class: self.class, body }
    }

    /// A collection of its own with the same elements, order and rules.
    pub fn copy(&self, cx: &mut Ctx) -> Result<Collection> {
        let body = match &self.body {
            Body::List(list) | Body::Heap(Heap { list, .. }) => Body::List(List::new(list.flavor, list.copy(cx)?)),
            Body::Map(map, part) => Body::Map(map.copy(cx)?, *part),
        };
        Ok(Collection { class: self.class, body })
    }

    pub fn check_writable(&self) -> Result<()> {
        match &self.body {
            Body::List(list) | Body::Heap(Heap { list, .. }) => list.check_writable(),
            Body::Map(map, _) => map.check_writable(),
        }
    }

    pub fn is_set(&self) -> bool {
        self.class.is_a(&classes::SET)
    }
}

impl Part {
    pub fn of(self, map: &Map, pair: Pair) -> Value {
        match self {
            Part::Members | Part::Keys => pair.0,
            Part::Values => pair.1,
            Part::Entries => Entry::of(map, usize::MAX, 0, pair).into(),
        }
    }
}

impl<'a> Argument<'a> for &'a List {
    #[inline]
    fn from_value(_: &mut Ctx, value: &'a Value) -> Result<Self> {
        match value.native() {
            Some(Collection { body: Body::List(list), .. }) => Ok(list),
            _ => Err(Error::wrong_type("List", value)),
        }
    }
}

/// A parameter that takes any collection, or anything else iterable.
impl Argument<'_> for Collection {
    fn from_value(cx: &mut Ctx, value: &Value) -> Result<Self> {
        Collection::of(cx, value)
    }
}

impl Traverse for Collection {
    holds!(body);
}

impl Traverse for Body {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        match self {
            Body::List(list) => visitor.visit(list),
            Body::Heap(heap) => visitor.visit(heap),
            Body::Map(map, _) => visitor.visit(map),
        }
    }
}
