//! How collections and maps print, compare and hash.

use std::sync::Arc;

use super::classes;
use super::collection::{Body, Collection, Part};
use super::list::List;
use super::map::{Flavor, Map};
use super::walk::MapWalk;
use crate::cycles::holds;
use crate::library::is_instance;
use crate::value::{
    Answer, Borrowed, Ctx, Cursor, Effects, Native, NativeClass, Result, Sequence, Value, hash_identity,
};

impl Native for Collection {
    holds!(body);

    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn type_name(&self) -> String {
        classes::public_name(self.class)
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        let mut separator = "";
        out.push('[');
        self.for_each(cx, |cx, element| {
            out.push_str(std::mem::replace(&mut separator, ", "));
            write_part(cx, out, &element, self, "(this Collection)")
        })?;
        out.push(']');
        Ok(())
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        let Some(other) = other.native::<Collection>() else { return self.equals_scripted(cx, other) };
        if let Some((own, other)) = self.as_list().zip(other.as_list()) {
            let (own, other) = (own.snapshot(cx)?, other.snapshot(cx)?);
            return all_equal(cx, &own, &other);
        }
        Ok(self.is_set()
            && other.is_set()
            && self.len(cx)? == other.len(cx)?
            && or_absent(self.contains_all(cx, other))?)
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        let (mut hash, factor) = match self.as_list() {
            Some(_) => (1i32, 31),
            None if self.is_set() => (0, 1),
            None => return Ok(hash_identity(std::ptr::from_ref(self).addr())),
        };
        self.for_each(cx, |cx, element| {
            hash = hash.wrapping_mul(factor).wrapping_add(cx.hash_code(&element)?);
            Ok(())
        })?;
        Ok(hash)
    }

    fn sequence(&self) -> Option<&Arc<Sequence>> {
        if let Body::List(list) = &self.body { list.sequence() } else { None }
    }

    fn look_up(&self, keys: &[Borrowed], take: &mut dyn FnMut(&[Answer])) -> Option<()> {
        if let Body::Map(map, Part::Members | Part::Keys) = &self.body { map.look_up(keys, take) } else { None }
    }

    fn cursor_effects(&self) -> Effects {
        Effects::Reads
    }

    fn cursor(self: Arc<Self>, cx: &mut Ctx) -> Result<Option<Box<dyn Cursor>>> {
        Ok(Some(Box::new(self.walk(cx)?)))
    }
}

impl Collection {
    fn equals_scripted(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        let is_alike = |class| self.class.is_a(class) && is_instance(other, class);
        if !is_alike(&classes::LIST) && !is_alike(&classes::SET) {
            return Ok(false);
        }
        let other = Collection::of(cx, other)?;
        if self.is_set() {
            return Ok(self.len(cx)? == other.len(cx)? && or_absent(self.contains_all(cx, &other))?);
        }
        self.equals(cx, &other.into())
    }

    fn as_list(&self) -> Option<&List> {
        match &self.body {
            Body::List(list) if self.class.is_a(&classes::LIST) => Some(list),
            _ => None,
        }
    }
}

impl Native for Map {
    holds!(store, bounds);

    fn look_up(&self, keys: &[Borrowed], take: &mut dyn FnMut(&[Answer])) -> Option<()> {
        let state =
            (self.store.sorting.is_none() && self.flavor != Flavor::AccessOrdered).then(|| self.store.lock())?;
        take(&state.values_of(keys));
        Some(())
    }

    fn class(&self) -> &'static NativeClass {
        self.class
    }

    fn type_name(&self) -> String {
        classes::public_name(self.class)
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        let mut separator = "";
        out.push('{');
        self.for_each(cx, |cx, (key, value)| {
            out.push_str(std::mem::replace(&mut separator, ", "));
            write_part(cx, out, &key, self, "(this Map)")?;
            out.push('=');
            write_part(cx, out, &value, self, "(this Map)")
        })?;
        out.push('}');
        Ok(())
    }

    fn equals(&self, cx: &mut Ctx, other: &Value) -> Result<bool> {
        let Some(other) = Map::of(cx, other)? else { return Ok(false) };
        if self.len(cx)? != other.len(cx)? {
            return Ok(false);
        }
        let mut walk = MapWalk::new(cx, self)?;
        while let Some((key, value)) = walk.next_pair(cx)? {
            cx.tick()?;
            match or_absent(other.peek(cx, &key))? {
                Some(theirs) if cx.equals(&value, &theirs)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        let mut sum = 0i32;
        self.for_each(cx, |cx, (key, value)| {
            sum = sum.wrapping_add(cx.hash_code(&key)? ^ cx.hash_code(&value)?);
            Ok(())
        })?;
        Ok(sum)
    }
}

/// Appends an element of `whole`, or `instead` if the element is `whole` itself.
fn write_part<T: Native>(cx: &mut Ctx, out: &mut String, part: &Value, whole: &T, instead: &str) -> Result<()> {
    if part.native::<T>().is_some_and(|part| std::ptr::eq(part, whole)) {
        out.push_str(instead);
        return Ok(());
    }
    cx.write(out, part)
}

pub fn all_equal(cx: &mut Ctx, these: &[Value], those: &[Value]) -> Result<bool> {
    if these.len() != those.len() {
        return Ok(false);
    }
    for (this, that) in these.iter().zip(those) {
        cx.tick()?;
        if !cx.equals(this, that)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For `equals`, a key that a collection refuses to look for is one that it does not have.
fn or_absent<T: Default>(lookup: Result<T>) -> Result<T> {
    match lookup {
        Err(error) if error.is("ClassCastException") || error.is("NullPointerException") => Ok(T::default()),
        lookup => lookup,
    }
}
