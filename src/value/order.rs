//! Comparators as data, so that a sort can see their keys.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Callable, Code, Ctx, Effects, Error, Function, Result, Value, compare_doubles};
use crate::cycles::{Traverse, holds};
use crate::memory::release;

/// A list of keys, of which the first that differs decides. With none, it is the natural order.
#[derive(Clone, Default)]
pub struct Order {
    pub keys: Vec<OrderKey>,
}

#[derive(Clone, Default)]
pub struct OrderKey {
    /// Gives the key of an element. Without one, the element is its own key.
    pub extractor: Option<Callable>,
    /// Compares two keys. Without one, their natural order does.
    pub comparator: Option<Callable>,
    pub reversed: bool,
    /// Whether keys compare as doubles. A mix of integers and doubles has no natural order.
    pub widens: bool,
}

impl Order {
    /// The order of a comparator, or the natural one for `null`.
    pub fn of(comparator: &Value) -> Result<Order> {
        if comparator.is_null() {
            return Ok(Order::default());
        }
        let comparator = Callable::new(comparator)?;
        Ok(match comparator.function().and_then(|function| function.code_as::<Order>()) {
            Some(order) => order.clone(),
            None => Order { keys: vec![OrderKey { comparator: Some(comparator), ..OrderKey::default() }] },
        })
    }

    /// `Comparator.comparing(extractor)`.
    pub fn by(extractor: Callable) -> Order {
        Order { keys: vec![OrderKey { extractor: Some(extractor), ..OrderKey::default() }] }
    }

    pub fn is_natural(&self) -> bool {
        self.keys.is_empty()
    }

    /// The same order as at least one key, and without comparators. Its extractors are for pure calls only.
    pub(crate) fn plain_keys(&self) -> Option<Vec<OrderKey>> {
        let plain = |key: OrderKey| match (&key.extractor, &key.comparator) {
            (_, None) => Some(key),
            (None, Some(comparator)) => {
                let compared = comparator.function()?.code.compared_key(comparator)?;
                Some(OrderKey { reversed: compared.reversed != key.reversed, ..compared })
            }
            _ => None,
        };
        self.clone().into_keys().into_iter().map(plain).collect()
    }

    pub fn reversed(self) -> Order {
        let mut keys = self.into_keys();
        keys.iter_mut().for_each(|key| key.reversed = !key.reversed);
        Order { keys }
    }

    /// This order, with its ties decided by `next`.
    pub fn then(self, next: Order) -> Order {
        let mut keys = self.into_keys();
        keys.append(&mut next.into_keys());
        Order { keys }
    }

    fn into_keys(mut self) -> Vec<OrderKey> {
        if self.is_natural() { vec![OrderKey::default()] } else { std::mem::take(&mut self.keys) }
    }

    #[inline]
    pub fn compare(&self, cx: &mut Ctx, a: &Value, b: &Value) -> Result<Ordering> {
        if self.is_natural() { cx.compare(a, b) } else { Ok(self.difference(cx, a, b, false)?.cmp(&0)) }
    }

    /// [`Order::compare`], if it has no effects and does not fail.
    pub fn compare_without_effects(&self, cx: &mut Ctx, a: &Value, b: &Value, allowed: Effects) -> Option<Ordering> {
        let natural = [OrderKey::default()];
        for key in if self.is_natural() { &natural[..] } else { &self.keys } {
            let mut key_of = |element: &Value| match &key.extractor {
                Some(extractor) => extractor.call_without_effects(cx, std::slice::from_ref(element), allowed),
                None => Some(element.clone()),
            };
            let keys = [key_of(a)?, key_of(b)?];
            let ordering = key.compare_without_effects(cx, &keys[0], &keys[1], allowed)?;
            if ordering.is_ne() {
                return Some(ordering);
            }
        }
        Some(Ordering::Equal)
    }

    /// Whether none of its functions shows an effect in its own code.
    pub fn shows_no_effect(&self) -> bool {
        self.keys.iter().flat_map(|key| key.extractor.iter().chain(&key.comparator)).all(Callable::looks_pure)
    }

    /// Only a script that calls `compare` itself can see more than the sign, and needs it `exact`.
    fn difference(&self, cx: &mut Ctx, a: &Value, b: &Value, exact: bool) -> Result<i64> {
        for key in &self.keys {
            let (a, b) = if key.reversed { (b, a) } else { (a, b) };
            let extracted = match &key.extractor {
                Some(extractor) => Some((extractor.apply(cx, a)?, extractor.apply(cx, b)?)),
                None => None,
            };
            let (a, b) = extracted.as_ref().map_or((a, b), |(a, b)| (a, b));
            let difference = match &key.comparator {
                Some(comparator) => comparator.apply2(cx, a, b)?.to_int()?,
                None if key.widens => compare_doubles(a.to_double()?, b.to_double()?) as i64,
                None if exact => cx.compare_to(a, b)?,
                None => cx.compare(a, b)? as i64,
            };
            if difference != 0 {
                return Ok(difference);
            }
        }
        Ok(0)
    }
}

impl OrderKey {
    /// Compares two keys that have been extracted, if that has no effects and does not fail.
    #[inline]
    pub fn compare_without_effects(&self, cx: &mut Ctx, a: &Value, b: &Value, allowed: Effects) -> Option<Ordering> {
        let (a, b) = if self.reversed { (b, a) } else { (a, b) };
        match &self.comparator {
            Some(it) => Some(it.call_without_effects(cx, &[a.clone(), b.clone()], allowed)?.to_int().ok()?.cmp(&0)),
            None if self.widens => Some(compare_doubles(a.to_double().ok()?, b.to_double().ok()?)),
            None => a.plain_compare(b).or_else(|| cx.speculate(allowed, |cx| cx.compare(a, b))),
        }
    }
}

impl Code for Order {
    holds!(keys);

    fn call(&self, cx: &mut Ctx, _: &Function, args: &[Value]) -> Result<Value> {
        match args {
            [a, b] if self.is_natural() => cx.compare_to(a, b).map(Value::Int),
            [a, b] => cx.nested(|cx| self.difference(cx, a, b, true)).map(Value::Int),
            _ => Err(Error::wrong_count(2, args.len())),
        }
    }

    fn accepts(&self, count: usize) -> bool {
        count == 2
    }

    /// Orders can lie in each other without end, so only one level is looked at.
    fn looks_pure(&self) -> bool {
        self.keys.iter().all(|key| key.comparator.is_none() && key.extractor.is_none())
    }
}

impl Drop for Order {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.keys));
    }
}

impl From<Order> for Value {
    fn from(order: Order) -> Value {
        Function::new(Arc::new(order), []).into()
    }
}

impl Traverse for Order {
    holds!(keys);
}

impl Traverse for OrderKey {
    holds!(extractor, comparator);
}
