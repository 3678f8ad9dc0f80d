//! `mapMulti`: a function that hands any number of results to a consumer.

use std::sync::Arc;

use crate::cycles::holds;
use crate::library::declare::Returned;
use crate::library::functions::{CONSUMER, DOUBLE_CONSUMER, INT_CONSUMER, LONG_CONSUMER};
use crate::pipeline::{Downstream, Gatherer, Gathering, Kind};
use crate::value::{Callable, Ctx, Effects, Error, Native, NativeClass, Result, Value};

/// The stage for `mapMulti(mapper)`, whose results are of `kind`.
pub fn map_multi(mapper: Callable, kind: Kind) -> Arc<dyn Gatherer> {
    Arc::new(MapMulti { mapper, kind })
}

struct MapMulti {
    mapper: Callable,
    kind: Kind,
}

impl Gatherer for MapMulti {
    holds!(mapper);

    fn start(&self, _cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        let consumer = Consumer { downstream, kind: self.kind }.into();
        Ok(Box::new(Mapping { mapper: self.mapper.clone(), consumer }))
    }

    fn is_stateless(&self) -> bool {
        true
    }
}

struct Mapping {
    mapper: Callable,
    consumer: Value,
}

impl Gathering for Mapping {
    holds!(mapper, consumer);

    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        self.mapper.apply2(cx, element, &self.consumer).map(|_| true)
    }
}

struct Consumer {
    downstream: Arc<dyn Downstream>,
    kind: Kind,
}

impl Native for Consumer {
    holds!(downstream);

    fn class(&self) -> &'static NativeClass {
        match self.kind {
            Kind::Object => &CONSUMER,
            Kind::Int => &INT_CONSUMER,
            Kind::Long => &LONG_CONSUMER,
            Kind::Double => &DOUBLE_CONSUMER,
        }
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, cx: &mut Ctx, args: &[Value]) -> Result<Value> {
        cx.admit(Effects::Any)?;
        let [element] = args else { return Err(Error::wrong_count(1, args.len())) };
        self.downstream.push(cx, &self.kind.convert(cx.dialect, element.clone())?)?;
        Ok(().into_value(cx))
    }
}
