//! A reference into the host's own data, which keeps all of that alive.

use std::ops::Deref;
use std::sync::Arc;

/// A shared reference to a value of the host's, wherever it lies: alone, in a list that is
/// [in place](crate::Value::in_place), or in a field of a struct. Any object of a [`HostType`](crate::HostType) can be
/// read back as one.
pub struct Ref<T>(Place<T>);

enum Place<T> {
    Alone(Arc<T>),
    Within(Arc<dyn Holder<T>>, usize),
}

/// Lends the same items for as long as it lives.
pub trait Holder<T>: Send + Sync {
    fn items(&self) -> &[T];
}

struct Whole<S>(S);

impl<T, S: AsRef<[T]> + Send + Sync> Holder<T> for Whole<S> {
    #[inline]
    fn items(&self) -> &[T] {
        self.0.as_ref()
    }
}

struct Part<T, Get>(Ref<T>, Get);

impl<T: Send + Sync, P, Get: Fn(&T) -> &[P] + Send + Sync> Holder<P> for Part<T, Get> {
    #[inline]
    fn items(&self) -> &[P] {
        (self.1)(&self.0)
    }
}

impl<T: Send + Sync + 'static> Ref<T> {
    pub(super) fn within(holder: Arc<dyn Holder<T>>, position: usize) -> Ref<T> {
        Ref(Place::Within(holder, position))
    }

    pub(super) fn holder_of(items: impl AsRef<[T]> + Send + Sync + 'static) -> Arc<dyn Holder<T>> {
        Arc::new(Whole(items))
    }

    /// The holder of some items that lie within it.
    pub(super) fn parts<P>(self, get: impl Fn(&T) -> &[P] + Send + Sync + 'static) -> Arc<dyn Holder<P>> {
        Arc::new(Part(self, get))
    }

    /// A reference to a part of a value, such as a field.
    pub fn map<P: Send + Sync + 'static>(whole: Ref<T>, get: impl Fn(&T) -> &P + Send + Sync + 'static) -> Ref<P> {
        Ref::within(whole.parts(move |whole| std::slice::from_ref(get(whole))), 0)
    }

    pub(super) fn into_arc(self) -> Option<Arc<T>> {
        if let Place::Alone(alone) = self.0 { Some(alone) } else { None }
    }
}

impl<T> Deref for Ref<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match &self.0 {
            Place::Alone(alone) => alone,
            Place::Within(holder, position) => &holder.items()[*position],
        }
    }
}

impl<T> From<Arc<T>> for Ref<T> {
    fn from(alone: Arc<T>) -> Ref<T> {
        Ref(Place::Alone(alone))
    }
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Ref<T> {
        Ref(match &self.0 {
            Place::Alone(alone) => Place::Alone(alone.clone()),
            Place::Within(holder, position) => Place::Within(holder.clone(), *position),
        })
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Ref<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (**self).fmt(out)
    }
}
