//! A gatherer whose steps are a script's functions.

use std::sync::{Arc, LazyLock};

use super::downstream::DownstreamValue;
use crate::cycles::{Traverse, Visitor, holds};
use crate::exec::Duty;
use crate::library::declare::Returned;
use crate::pipeline::{Contents, Downstream, Gatherer, Gathering};
use crate::value::{Callable, Ctx, Error, Function, Result, Value};

#[derive(Clone)]
pub struct Scripted {
    pub initializer: Callable,
    pub integrator: Callable,
    /// Only kept for a script that asks. One state takes all the elements, in parallel streams too.
    pub combiner: Callable,
    pub finisher: Callable,
}

/// The steps that a gatherer has unless it says otherwise. Scripts compare them by identity.
pub struct Defaults {
    pub initializer: Callable,
    pub combiner: Callable,
    pub finisher: Callable,
}

pub static DEFAULTS: LazyLock<Defaults> = LazyLock::new(|| Defaults {
    initializer: Function::native(0, |_, _| Ok(Value::Null)).into(),
    combiner: Function::native(2, |_, _| {
        Err(Error::new("UnsupportedOperationException", "This combiner cannot be used!"))
    })
    .into(),
    finisher: Function::native(2, |cx, _| Ok(().into_value(cx))).into(),
});

impl Scripted {
    pub fn sequential(initializer: Option<Callable>, integrator: Callable, finisher: Option<Callable>) -> Self {
        Scripted {
            initializer: initializer.unwrap_or_else(|| DEFAULTS.initializer.clone()),
            integrator,
            combiner: DEFAULTS.combiner.clone(),
            finisher: finisher.unwrap_or_else(|| DEFAULTS.finisher.clone()),
        }
    }

    /// With no state there is nothing to combine.
    pub fn stateless(integrator: Callable, finisher: Option<Callable>) -> Self {
        let combiner = Function::native(2, |_, _| Ok(Value::Null)).into();
        Scripted { combiner, ..Scripted::sequential(None, integrator, finisher) }
    }

    /// Asks an object that implements `Gatherer` for its steps.
    pub fn of_object(cx: &mut Ctx, object: &Value) -> Result<Self> {
        let mut step = |name| Callable::new(&cx.call_method(object, name, &[])?);
        let (integrator, initializer, finisher) = (step("integrator")?, step("initializer")?, step("finisher")?);
        Ok(Scripted { initializer, integrator, combiner: step("combiner")?, finisher })
    }
}

impl Gatherer for Scripted {
    fn has_combiner(&self) -> bool {
        self.combiner.value().identity() != DEFAULTS.combiner.value().identity()
    }

    fn traverse<'a>(&'a self, visitor: &mut Visitor<'a>) {
        visitor.visit(self);
    }

    fn start(&self, cx: &mut Ctx, downstream: Arc<dyn Downstream>) -> Result<Box<dyn Gathering>> {
        let state = Duty::Initializer.call(cx, &self.initializer, &[])?;
        Ok(Box::new(Running { steps: self.clone(), args: [state, Value::Null, DownstreamValue(downstream).into()] }))
    }
}

struct Running {
    steps: Scripted,
    /// The integrator's state, element and downstream.
    args: [Value; 3],
}

impl Gathering for Running {
    holds!(steps, args);

    fn contents(&self) -> Contents {
        Contents::of(Some(&self.args[0]).filter(|state| !state.is_null()))
    }

    fn integrate(&mut self, cx: &mut Ctx, element: &Value) -> Result<bool> {
        self.args[1] = element.clone();
        let wants_more = self.steps.integrator.call(cx, &self.args);
        self.args[1] = Value::Null;
        wants_more?.to_bool().map_err(|error| {
            error
                .label(self.steps.integrator.span(), "this integrator gave no boolean")
                .help("return true to ask for more elements, or false to stop")
        })
    }

    fn finish(&mut self, cx: &mut Ctx) -> Result<()> {
        self.steps.finisher.apply2(cx, &self.args[0], &self.args[2]).map(drop)
    }
}

impl Traverse for Scripted {
    holds!(initializer, integrator, combiner, finisher);
}
