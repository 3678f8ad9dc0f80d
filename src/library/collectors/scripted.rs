//! A collector whose steps are a script's functions.

use super::characteristics::Characteristics;
use super::reduction::{Reduction, stepwise};
use crate::cycles::holds;
use crate::exec::{Duty, Note, note};
use crate::library::functions::Action;
use crate::pipeline::{Accumulator, Collector};
use crate::value::{Callable, Ctx, Function, Result, Value};

#[derive(Clone)]
pub struct Scripted {
    supplier: Callable,
    accumulator: Callable,
    combiner: Callable,
    finisher: Option<Callable>,
    characteristics: Characteristics,
}

impl Scripted {
    pub fn new(
        supplier: Callable,
        accumulator: Callable,
        combiner: Callable,
        finisher: Option<Callable>,
        characteristics: Characteristics,
    ) -> Self {
        let finisher = finisher.filter(|_| !characteristics.has(Characteristics::IDENTITY_FINISH));
        Scripted { supplier, accumulator: Action::new(accumulator).0, combiner, finisher, characteristics }
    }

    /// Asks an object that implements `Collector` for its steps. A step that is never run may be `null`, or throw.
    pub fn of_object(cx: &mut Ctx, object: &Value) -> Result<Self> {
        let supplier = Callable::new(&cx.call_method(object, "supplier", &[])?)?;
        let accumulator = Callable::new(&cx.call_method(object, "accumulator", &[])?)?;
        let combiner = cx.call_method(object, "combiner", &[])?;
        let combiner = Callable::from(Function::holding(combiner, 2, |combiner, cx, pair| cx.call(combiner, pair)));
        let characteristics = cx.call_method(object, "characteristics", &[])?;
        let characteristics = Characteristics::of(&cx.elements(&characteristics)?)?;
        let finisher = match characteristics.has(Characteristics::IDENTITY_FINISH) {
            true => None,
            false => Some(Callable::new(&cx.call_method(object, "finisher", &[])?)?),
        };
        Ok(Scripted::new(supplier, accumulator, combiner, finisher, characteristics))
    }
}

impl Collector for Scripted {
    holds!(supplier, accumulator, combiner, finisher);

    fn start(&self, cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        stepwise(cx, self)
    }

    fn needs_one_container(&self) -> bool {
        self.characteristics.has(Characteristics::SHARED)
    }
}

impl Reduction for Scripted {
    fn characteristics(&self) -> Characteristics {
        self.characteristics
    }

    fn supply(&self, cx: &mut Ctx) -> Result<Value> {
        Duty::Supplier.call(cx, &self.supplier, &[])
    }

    fn accumulate(&self, cx: &mut Ctx, container: &Value, element: &Value) -> Result<()> {
        self.accumulator.apply2(cx, container, element)?;
        note(cx, || Note::Accumulated(&self.accumulator, container));
        Ok(())
    }

    fn combine(&self, cx: &mut Ctx, container: &Value, later: &Value) -> Result<Value> {
        Duty::Combiner.call(cx, &self.combiner, &[container.clone(), later.clone()])
    }

    fn complete(&self, cx: &mut Ctx, container: &Value) -> Result<Value> {
        match &self.finisher {
            Some(finisher) => Duty::Finisher.call(cx, finisher, std::slice::from_ref(container)),
            None => Ok(container.clone()),
        }
    }
}
