//! `Gatherers`: windows, `fold` and `scan`.

use std::sync::Arc;

use super::concurrent::MapConcurrent;
use super::interface::GathererValue;
use crate::cycles::{Visitor, holds};
use crate::exec::Duty;
use crate::library::collections::unmodifiable_list;
use crate::library::declare::members;
use crate::pipeline::{Contents, Downstream, Gatherer, Gathering};
use crate::value::{Callable, Ctx, Error, Items, NativeClass, Result, Value};

pub static GATHERERS: NativeClass = NativeClass::new(
    "java.util.stream.Gatherers",
    "Ready-made gatherers. Their names need no prefix.",
    &[],
    &[MEMBERS],
)
.declared_as("final class Gatherers");

members! {
    static MEMBERS;

    /// Cuts the elements into lists of one size. The last may be shorter.
    /// Stream.of(1, 2, 3).gather(Gatherers.windowFixed(2)).toList() => [[1, 2], [3]]
    /// java Gatherers: <TR> Gatherer<TR, ?, List<TR>> windowFixed(int)
    Static windowFixed(_cx, size: i64): Pure {
        GathererValue::new(Windows { size: positive(size, "'windowSize' must be greater than zero")?, slides: false })
    }

    /// Each run of neighbours of one size, as a list. Too few elements make one shorter list.
    /// Stream.of(1, 2, 3).gather(Gatherers.windowSliding(2)).toList() => [[1, 2], [2, 3]]
    /// java Gatherers: <TR> Gatherer<TR, ?, List<TR>> windowSliding(int)
    Static windowSliding(_cx, size: i64): Pure {
        GathererValue::new(Windows { size: positive(size, "'windowSize' must be greater than zero")?, slides: true })
    }

    /// Folds the elements from left to right, and pushes the one result.
    /// Stream.of(1, 2).gather(Gatherers.fold(() -> "#", (text, n) -> text + n)).toList() => [#12]
    /// java Gatherers: <T, R> Gatherer<T, ?, R> fold(Supplier<R>, BiFunction<? super R, ? super T, ? extends R>)
    Static fold(_cx, initial: Callable, folder: Callable): Pure {
        GathererValue::new(Fold { initial, folder, pushes_each: false })
    }

    /// Folds the elements from left to right, and pushes the result of every step.
    /// Stream.of(1, 2, 3).gather(Gatherers.scan(() -> 0, Integer::sum)).toList() => [1, 3, 6]
    /// java Gatherers: <T, R> Gatherer<T, ?, R> scan(Supplier<R>, BiFunction<? super R, ? super T, ? extends R>)
    Static scan(_cx, initial: Callable, scanner: Callable): Pure {
        GathererValue::new(Fold { initial, folder: scanner, pushes_each: true })
    }

    /// Maps up to `most` elements at a time, on threads where the calls are slow, and keeps their order.
    /// Stream.of(1, 2, 3).gather(Gatherers.mapConcurrent(2, n -> n * n)).toList() => [1, 4, 9]
    /// java Gatherers: <T, R> Gatherer<T, ?, R> mapConcurrent(int, Function<? super T, ? extends R>)
    Static mapConcurrent(_cx, most: i64, mapper: Callable): Pure {
        GathererValue::new(MapConcurrent { most: positive(most, "'maxConcurrency' must be greater than 0")?, mapper })
    }
}

fn positive(number: i64, complaint: &str) -> Result<usize> {
    let positive = crate::platform::size(number).filter(|number| *number > 0);
    positive.ok_or_else(|| Error::new("IllegalArgumentException", complaint))
}

#[derive(Clone, Copy)]
struct Windows {
    size: usize,
    slides: bool,
}

impl Gatherer for Windows {
    fn start(&self, _cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        Ok(Box::new(Window { shape: *self, items: Items::default(), has_unpushed: false, downstream }))
    }
}

struct Window {
    shape: Windows,
    items: Items,
    /// Whether an item has been in no window yet.
    has_unpushed: bool,
    downstream: Arc<dyn Downstream>,
}

impl Gathering for Window {
    holds!(items, downstream);

    fn contents(&self) -> Contents {
        Contents::list(self.items.iter().cloned())
    }

    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        self.items.push(element.clone());
        self.has_unpushed = self.items.len() < self.shape.size;
        if self.has_unpushed {
            return Ok(true);
        }
        cx.reserve(size_of_val(&*self.items))?;
        let mut next = Vec::with_capacity(self.shape.size);
        if self.shape.slides {
            cx.spend(self.shape.size / 16)?;
            next.extend_from_slice(&self.items[1..]);
        }
        self.downstream.push(cx, &unmodifiable_list(std::mem::replace(&mut self.items, next.into())))
    }

    fn finish(&mut self, cx: &mut Ctx) -> Result<()> {
        if std::mem::take(&mut self.has_unpushed) && !self.downstream.is_rejecting() {
            self.downstream.push(cx, &unmodifiable_list(std::mem::take(&mut self.items)))?;
        }
        Ok(())
    }
}

#[derive(Clone)]
struct Fold {
    initial: Callable,
    folder: Callable,
    pushes_each: bool,
}

impl Gatherer for Fold {
    holds!(initial, folder);

    fn start(&self, cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        Ok(Box::new(Folding {
            so_far: Duty::Initializer.call(cx, &self.initial, &[])?,
            fold: self.clone(),
            downstream,
        }))
    }
}

struct Folding {
    fold: Fold,
    so_far: Value,
    downstream: Arc<dyn Downstream>,
}

impl Gathering for Folding {
    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        self.fold.traverse(visitor);
        visitor.visit(&self.so_far);
        visitor.visit(&self.downstream);
    }

    fn contents(&self) -> Contents {
        Contents::Value(self.so_far.clone())
    }

    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        self.so_far = self.fold.folder.apply2(cx, &self.so_far, element)?;
        if self.fold.pushes_each { self.downstream.push(cx, &self.so_far) } else { Ok(true) }
    }

    fn finish(&mut self, cx: &mut Ctx) -> Result<()> {
        if self.fold.pushes_each { Ok(()) } else { self.downstream.push(cx, &self.so_far).map(drop) }
    }
}
