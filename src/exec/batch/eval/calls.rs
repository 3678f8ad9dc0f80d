//! Calling the library or the host for each lane. A shortcut answers for the usual arguments, and the function itself
//! for the rest, so the two can only differ in speed.

use std::sync::Arc;

use smallvec::SmallVec;

use super::equality::equal_to_one;
use super::heap::Heap;
use super::objects::{Pass, as_mask};
use super::{Bounds, LANES, Lanes};
use crate::formula::{Access, Application, Gives, Shortcut};
use crate::value::{Borrowed, ClassKind, Ctx, Effects, Object, Record, Value, Word, prefetch};

pub struct Call<'c, 'a> {
    cx: &'c mut Ctx,
    heap: &'c mut Heap<'a>,
    application: &'c Application,
    pub arguments: SmallVec<[Argument<'c>; 4]>,
    /// The arguments of the latest call of the function itself.
    values: SmallVec<[Value; 4]>,
}

#[derive(Clone, Copy)]
pub struct Argument<'c> {
    /// `None` if the lanes hold handles.
    pub word: Option<Word>,
    pub lanes: Lanes<'c>,
}

impl Argument<'_> {
    #[inline(always)]
    pub fn object<'a>(self, heap: &Heap<'a>, lane: usize) -> Option<Borrowed<'a>> {
        self.word.is_none().then(|| heap.get(self.lanes.at(lane)))
    }

    #[inline(always)]
    fn value(self, heap: &Heap, lane: usize) -> Value {
        let bits = self.lanes.at(lane);
        self.word.map_or_else(|| heap.get(bits).to_value(), |word| word.value(bits))
    }
}

pub fn apply(cx: &mut Ctx, heap: &mut Heap, application: &Application, mut pass: Pass) -> Option<Bounds> {
    let arguments = application.arguments.iter().enumerate();
    let arguments: SmallVec<_> =
        arguments.map(|(index, word)| Argument { word: *word, lanes: pass.arg(index) }).collect();
    if matches!(application.shortcut, Some(Shortcut::Equals | Shortcut::Identical))
        && let Some(bounds) = equal_to_one(heap, &arguments, &mut pass)
    {
        return Some(as_mask(bounds));
    }
    let call = Call { cx, heap, application, arguments, values: SmallVec::new() };
    let bounds = match &application.shortcut {
        None => call.each(pass, |_, _| None),
        Some(Shortcut::Record(class) | Shortcut::Instance(class)) => {
            let (class, fields) = (class.0.upgrade()?, call.arguments.clone());
            call.each(pass, move |heap, lane| {
                let (class, fields) = (class.clone(), fields.iter().map(|field| field.value(heap, lane)));
                let made = match class.kind {
                    ClassKind::Record => Record::new(class, fields).into(),
                    _ => Object::with_fields(class, fields).into(),
                };
                Some(heap.own(made))
            })
        }
        Some(Shortcut::Identical) => {
            let (left, right) = (call.arguments[0], call.arguments[1]);
            call.each(pass, move |heap, lane| {
                are_identical(left.object(heap, lane)?, right.object(heap, lane)?).map(|same| -i64::from(same))
            })
        }
        Some(Shortcut::Get | Shortcut::ContainsKey) => call.look_up(pass),
        Some(shortcut) => super::text::apply(call, shortcut, pass),
    }?;
    heap.seal();
    heap.check_growth(cx)?;
    Some(if application.result == Gives::Word(Word::Bool) { as_mask(bounds) } else { bounds })
}

#[inline(always)]
fn are_identical(left: Borrowed, right: Borrowed) -> Option<bool> {
    match (left.value(), right.value()) {
        (Some(Value::Object(a)), Some(Value::Object(b))) => Some(Arc::ptr_eq(a, b)),
        _ => Some(left.text()? == right.text()?),
    }
}

impl<'a> Call<'_, 'a> {
    /// `quick` gives a lane's result, or `None` to leave the lane to the function.
    #[inline(always)]
    pub fn each(mut self, pass: Pass, mut quick: impl FnMut(&mut Heap<'a>, usize) -> Option<i64>) -> Option<Bounds> {
        let is_once = self.application.may_share_result() && pass.is_uniform();
        let may_grow = !matches!(self.application.result, Gives::Word(_));
        if may_grow {
            self.heap.reserve();
        }
        pass.each_or_once(is_once, move |lane| {
            let result = quick(self.heap, lane).or_else(|| self.run(lane))?;
            if may_grow {
                self.heap.check_size()?;
            }
            Some(result)
        })
    }

    /// An argument's text, if that is short enough for a shortcut and the same in all lanes.
    pub fn same_text(&self, argument: Argument) -> Option<&'a str> {
        let Argument { word: None, lanes: Lanes::Same(handle) } = argument else { return None };
        self.heap.get(handle).text().filter(|text| text.len() <= super::text::LONGEST)
    }

    #[inline(never)]
    fn run(&mut self, lane: usize) -> Option<i64> {
        let Application { run, receiver, access, result, .. } = self.application;
        // An argument that is the same in all lanes is made once.
        let is_first = self.values.is_empty();
        self.values.resize(self.arguments.len(), Value::Null);
        for (value, argument) in self.values.iter_mut().zip(&self.arguments) {
            if is_first || matches!(argument.lanes, Lanes::Each(_)) {
                value.assign(argument.value(self.heap, lane));
                if matches!(access, Access::Inert | Access::Trusted) && !Borrowed::Value(value).is_inert() {
                    return None;
                }
            }
        }
        if receiver.as_ref().is_some_and(|shape| !shape.fits(&self.values[0])) {
            return None;
        }
        let (run, values) = (run.as_ref()?, &self.values[..]);
        let allowed = if *access == Access::Trusted { Effects::Any } else { Effects::Reads };
        let value = self.cx.speculate(allowed, |cx| run(cx, values))?;
        if let Gives::Word(word) = result {
            // The library leaves it to the caller to make some of its results the Java dialect's longs.
            return if let (Word::Long, Value::Int(int)) = (word, &value) { Some(*int) } else { word.bits(&value) };
        }
        self.heap.check_growth(self.cx)?;
        if *result == Gives::List { self.heap.open(self.heap.keep(value)) } else { Some(self.heap.own(value)) }
    }

    /// Searches a hash table that is the same in all lanes under one lock.
    fn look_up(self, pass: Pass) -> Option<Bounds> {
        let fallback = self.arguments.get(2).map_or(Lanes::Same(-1), |it| it.lanes);
        let (is_test, result) = (self.application.shortcut == Some(Shortcut::ContainsKey), self.application.result);
        let (lanes, mut answers) = (pass.file.lanes_of(pass.mask()), [None; LANES]);
        if let Lanes::Same(table) = self.arguments[0].lanes
            && let Some(table @ Value::Native(handle)) = self.heap.get(table).value()
            && self.application.receiver.as_ref().is_some_and(|shape| shape.fits(table))
        {
            handle.body().look_up(&self.heap.get_all(pass.file, pass.args[1], pass.mask()), &mut |found| {
                let values = || found.iter().filter_map(|it| it.flatten());
                let mut next = 0;
                if result == Gives::Object {
                    prefetch(values());
                    next = self.heap.own_all(values().cloned()) + 1;
                }
                for (lane, found) in lanes.iter().zip(found) {
                    answers[lane] = found.and_then(|found| match (found, result) {
                        _ if is_test => Some(-i64::from(found.is_some())),
                        (None, _) => Some(fallback.at(lane)),
                        (Some(value), Gives::Word(word)) => word.bits(value),
                        (Some(_), _) => {
                            next -= 1;
                            Some(next)
                        }
                    });
                }
            });
        }
        self.each(pass, |_, lane| answers[lane])
    }
}
