//! Calls of a script's functions and of methods, on terms.

use crate::formula::{Term, Traced, Tracer, unknown};
use crate::library::functions::FUNCTIONAL_METHODS;
use crate::value::{Code, Object, Value};
use crate::vm::{Method, MethodSite, Overloads};

pub fn call_overloads(tracer: &mut Tracer, overloads: &Overloads, captures: &[Term], args: &[Term]) -> Traced {
    let mut candidates = overloads.routines.iter().filter(|routine| routine.accepts(args.len()));
    match (candidates.next(), candidates.next()) {
        (Some(only), None) => only.inline(tracer, captures, args),
        _ => Err("calls a function whose overloads differ only in types".into()),
    }
}

/// Calls a method of `args[0]`.
pub fn call_method(tracer: &mut Tracer, site: &MethodSite, args: &[Term]) -> Traced {
    let (receiver, rest) = args.split_first().ok_or_else(|| unknown(&site.name))?;
    match receiver {
        Term::Stream(stream) => tracer.stream_method(stream, &site.name, rest),
        Term::Closure(..) if FUNCTIONAL_METHODS.contains(&&*site.name) && !site.name.contains("As") => {
            tracer.call(receiver, rest)
        }
        Term::Unfinished(object) => call_method_of(tracer, site, Object::new(object.class.clone()).into(), args),
        _ => tracer.by_class(receiver, |tracer, receiver| {
            let sample = receiver.sample().ok_or_else(|| unknown(&site.name))?;
            call_method_of(tracer, site, sample, &[std::slice::from_ref(receiver), rest].concat())
        }),
    }
}

/// Calls the method that `sample` has, which is of the class of `args[0]`.
fn call_method_of(tracer: &mut Tracer, site: &MethodSite, sample: Value, args: &[Term]) -> Traced {
    let (receiver, rest) = args.split_first().ok_or_else(|| unknown(&site.name))?;
    match site.find(tracer.cx, &sample, rest.len()).map_err(|_| unknown(&site.name))? {
        Method::Field(index) => tracer.field(receiver, index),
        Method::Native(member) => tracer.call_member(member, args),
        Method::Apply(result) => {
            let returned = tracer.call(receiver, rest)?;
            result.map_or(Ok(returned.clone()), |primitive| tracer.convert(&returned, primitive))
        }
        Method::Script(index) => {
            let method = sample.script_class().and_then(|class| class.methods.at(index));
            let method = method.filter(|method| method.captures().is_empty()).ok_or_else(|| unknown(&site.name))?;
            tracer.expect_like_sample(receiver);
            tracer.call_code(&*method.code, &[], args)
        }
        Method::Overload(index, overload) => {
            let (_, routine) = Method::routine(&sample, index, overload).ok_or_else(|| unknown(&site.name))?;
            tracer.expect_like_sample(receiver);
            routine.inline(tracer, &[], args)
        }
        _ => Err(unknown(&site.name)),
    }
}
