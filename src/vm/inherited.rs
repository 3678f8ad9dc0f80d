//! Where a script's method and one that its class inherits from the library share a name and a count.

use super::overloads::distance;
use super::{Method, Overloads, Routine};
use crate::library::{TypeTest, collections, find_method, is_instance};
use crate::source::Dialect;
use crate::value::{Code, Function, Value};

/// Whether the arguments are for one of the script's overloads. `remove(Object)` does not take a list's index.
pub(super) fn takes(dialect: Dialect, method: &Function, name: &str, args: &[Value]) -> bool {
    let is_index = name == "remove" && matches!(args, [list, Value::Int(_)] if is_instance(list, &collections::LIST));
    routines(method).any(|routine| {
        routine.accepts(args.len()) && distance(dialect, routine, args).is_some() && (!is_index || is_indexed(routine))
    })
}

/// The `remove` that takes an element, if the receiver is a list.
pub(super) fn remove_element(receiver: &Value) -> Option<Method> {
    let own = receiver.class().and_then(|class| {
        let (method, index) = class.methods.get("remove").zip(class.methods.position("remove"))?;
        let overload = routines(method).position(|routine| routine.accepts(2) && !is_indexed(routine))?;
        Some(if method.code_as::<Overloads>().is_some() {
            Method::Overload(index, overload)
        } else {
            Method::Script(index)
        })
    });
    is_instance(receiver, &collections::LIST).then(|| own.unwrap_or(Method::Native(&collections::REMOVE_ELEMENT)))
}

/// The library's method or its override, if the receiver's class also has methods that only overload it.
pub(super) fn past_overloads(receiver: &Value, name: &str, count: usize) -> Option<Method> {
    let methods = &receiver.script_class()?.methods;
    let own = routines(methods.get(name)?).enumerate().filter(|(_, routine)| routine.accepts(count + 1));
    let (overloads, overrides): (Vec<_>, Vec<_>) = own.partition(|(_, routine)| routine.overloads_library);
    match overrides[..] {
        _ if overloads.is_empty() => None,
        [] => find_method(receiver, name, count).map(Method::Native),
        [(only, _)] => Some(Method::Overload(methods.position(name)?, only)),
        _ => None,
    }
}

fn is_indexed(routine: &Routine) -> bool {
    routine.parameters.get(1).is_some_and(|it| matches!(it.declared, TypeTest::Primitive(_)))
}

pub(super) fn routines(method: &Function) -> impl Iterator<Item = &Routine> {
    let several = method.code_as::<Overloads>().into_iter().flat_map(|it| it.routines.iter().map(|it| &**it));
    several.chain(method.code_as::<Routine>())
}
