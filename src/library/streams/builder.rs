//! `Stream.Builder` and its primitive forms.

use parking_lot::Mutex;

use super::Stream;
use crate::cycles::holds;
use crate::library::declare::members;
use crate::library::functions::CONSUMER;
use crate::pipeline::{Flags, Kind, Source};
use crate::value::{Ctx, Effects, Error, Items, Native, NativeClass, Result, Value};

pub static BUILDER: NativeClass =
    NativeClass::new("java.util.stream.Stream$Builder", "Collects values for a stream.", &[&CONSUMER], &[MEMBERS])
        .declared_as("interface Stream.Builder<T> extends Consumer<T>");
pub static INT_BUILDER: NativeClass =
    NativeClass::new("java.util.stream.IntStream$Builder", "Collects ints for a stream.", &[&BUILDER], &[])
        .declared_as("interface IntStream.Builder extends IntConsumer");
pub static LONG_BUILDER: NativeClass =
    NativeClass::new("java.util.stream.LongStream$Builder", "Collects longs for a stream.", &[&BUILDER], &[])
        .declared_as("interface LongStream.Builder extends LongConsumer");
pub static DOUBLE_BUILDER: NativeClass =
    NativeClass::new("java.util.stream.DoubleStream$Builder", "Collects doubles for a stream.", &[&BUILDER], &[])
        .declared_as("interface DoubleStream.Builder extends DoubleConsumer");

members! {
    static MEMBERS;

    /// Adds an element, and returns the builder.
    /// Stream.builder().add("a").add("b").build().toList() => [a, b]
    /// java Stream.Builder: Stream.Builder<T> add(T)
    /// java IntStream.Builder: IntStream.Builder add(int)
    /// java LongStream.Builder: LongStream.Builder add(long)
    /// java DoubleStream.Builder: DoubleStream.Builder add(double)
    Method add(cx, builder: &Value, element: &Value): Writes {
        match builder.native::<Builder>() {
            Some(own) => own.add(cx, element)?,
            None => drop(cx.call_method(builder, "accept", std::slice::from_ref(element))?),
        }
        builder
    }

    /// Adds an element.
    /// var builder = IntStream.builder(); builder.accept(4); builder.build().sum() => 4
    /// java Stream.Builder: void accept(T)
    /// java IntStream.Builder: void accept(int)
    /// java LongStream.Builder: void accept(long)
    /// java DoubleStream.Builder: void accept(double)
    Method accept(cx, builder: &Builder, element: &Value): Writes { builder.add(cx, element)? }

    /// The stream of what was added. The builder cannot be used again.
    /// Stream.builder().build().count() => 0
    /// java Stream.Builder: Stream<T> build()
    /// java IntStream.Builder: IntStream build()
    /// java LongStream.Builder: LongStream build()
    /// java DoubleStream.Builder: DoubleStream build()
    Method build(cx, builder: &Builder): Writes {
        let items = builder.items.lock().take().ok_or_else(already_built)?;
        let flags = if items.len() < 2 { Flags::FIXED } else { Flags::LISTED };
        Stream::new(cx, "build", builder.kind, Source::items(items), flags)
    }
}

pub struct Builder {
    kind: Kind,
    /// `None` once it is built.
    items: Mutex<Option<Items>>,
}

impl Builder {
    pub fn new(kind: Kind) -> Builder {
        Builder { kind, items: Mutex::new(Some(Items::default())) }
    }

    fn add(&self, cx: &Ctx, element: &Value) -> Result<()> {
        let element = self.kind.convert(cx.dialect, element.clone())?;
        element.track();
        self.items.lock().as_mut().map(|items| items.push(element)).ok_or_else(already_built)
    }
}

impl Native for Builder {
    holds!(items);

    fn class(&self) -> &'static NativeClass {
        match self.kind {
            Kind::Object => &BUILDER,
            Kind::Int => &INT_BUILDER,
            Kind::Long => &LONG_BUILDER,
            Kind::Double => &DOUBLE_BUILDER,
        }
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, cx: &mut Ctx, args: &[Value]) -> Result<Value> {
        cx.admit(Effects::Writes)?;
        let [element] = args else { return Err(Error::wrong_count(1, args.len())) };
        self.add(cx, element).map(|()| Value::Null)
    }
}

fn already_built() -> Error {
    Error::bare("IllegalStateException").help("this builder has already built its stream")
}
