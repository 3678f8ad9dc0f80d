//! Sources that a host opens late, and that can take over part of a pipeline.

use std::ops::BitOr;

use super::caller::call_host;
use super::stream::Items;
use super::{BoxError, Error, IntoValue};
use crate::pipeline::{Feed, Flags};
use crate::value::{self, Ctx};

/// Where a [deferred stream](crate::Stream::deferred) gets its elements: a query, a file, a remote list.
///
/// ```
/// use leat::{BoxError, Engine, Function, Slice, Source, Stream};
///
/// struct Naturals;
///
/// impl Source for Naturals {
///     const NAME: &'static str = "naturals";
///     type Elements = std::ops::Range<u64>;
///
///     fn takes_slice(&self) -> bool {
///         true
///     }
///
///     fn open(self, slice: Slice) -> Result<Self::Elements, BoxError> {
///         Ok(slice.skip..slice.limit.map_or(u64::MAX, |limit| slice.skip + limit))
///     }
/// }
///
/// let page: Function = Engine::new().eval("all -> all.skip(1_000_000_000_000).limit(2).toList()")?;
/// assert_eq!(page.call::<Vec<u64>>((Stream::deferred(Naturals),))?, [1_000_000_000_000, 1_000_000_000_001]);
/// # Ok::<(), leat::Error>(())
/// ```
pub trait Source: Send + 'static {
    /// What `explain` calls it.
    const NAME: &'static str;

    /// The open source. It is dropped when the pipeline ends, however that ends.
    type Elements: Iterator<Item: IntoValue> + Send + 'static;

    /// What is true of its elements. The optimizer trusts this.
    fn characteristics(&self) -> Characteristics {
        Characteristics::ORDERED
    }

    /// Whether [`Source::open`] applies the slice that it is given. If not, that is always the whole.
    fn takes_slice(&self) -> bool {
        false
    }

    /// How many elements the whole source has. `count()` asks this of a [`Characteristics::SIZED`] source, in place of
    /// opening it, when no stage can change the number but `skip` and `limit`.
    ///
    /// # Errors
    /// One that it gives is thrown in the script.
    fn count(&mut self) -> Result<Option<u64>, BoxError> {
        Ok(None)
    }

    /// Starts reading. This is called at most once, when the first element is needed.
    ///
    /// # Errors
    /// One that it gives is thrown in the script.
    fn open(self, slice: Slice) -> Result<Self::Elements, BoxError>;
}

/// The `skip` and `limit` calls that come straight after a [`Source`], as one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slice {
    /// How many elements to leave out at the start.
    pub skip: u64,
    /// The most elements to give after that.
    pub limit: Option<u64>,
}

/// What a [`Source`] promises about its elements. Combine them with `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Characteristics(pub(super) Flags);

impl Characteristics {
    /// No promise.
    pub const NONE: Characteristics = Characteristics(Flags::NONE);
    /// No two elements are equal.
    pub const DISTINCT: Characteristics = Characteristics(Flags::DISTINCT);
    /// They come in their natural order.
    pub const SORTED: Characteristics = Characteristics(Flags::SORTED);
    /// Their order has a meaning.
    pub const ORDERED: Characteristics = Characteristics(Flags::ORDERED);
    /// [`Source::count`] knows how many there are.
    pub const SIZED: Characteristics = Characteristics(Flags::SIZED);
}

impl BitOr for Characteristics {
    type Output = Characteristics;

    fn bitor(self, other: Characteristics) -> Characteristics {
        Characteristics(self.0.with(other.0))
    }
}

pub(super) struct HostFeed<S: Source> {
    unopened: Option<S>,
    takes_slice: bool,
    slice: Slice,
    open: Option<Items<S::Elements>>,
}

impl<S: Source> HostFeed<S> {
    pub fn new(source: S) -> Self {
        HostFeed { takes_slice: source.takes_slice(), unopened: Some(source), slice: Slice::default(), open: None }
    }
}

impl<S: Source> Feed for HostFeed<S> {
    fn next(&mut self, cx: &mut Ctx) -> value::Result<Option<value::Value>> {
        if let Some(source) = self.unopened.take() {
            self.open = Some(Items(call_host(cx, || source.open(self.slice).map_err(Error::from_host))?));
        }
        self.open.as_mut().map_or(Ok(None), |items| items.next(cx))
    }

    fn count(&mut self, cx: &mut Ctx) -> value::Result<Option<u64>> {
        self.unopened.as_mut().map_or(Ok(None), |source| call_host(cx, || source.count().map_err(Error::from_host)))
    }

    fn takes_slice(&self) -> bool {
        self.takes_slice && self.unopened.is_some()
    }

    fn slice(&mut self, skip: u64, limit: Option<u64>) {
        self.slice = Slice { skip, limit };
    }
}
