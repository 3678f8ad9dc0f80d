//! Instances of a script's classes, while their constructors are traced.
//!
//! Nothing but `this` may stand for such an object, so assigning a field can give a new term in the place of the old.

use std::rc::Rc;
use std::sync::Arc;

use super::{Id, Parts, Reference, Shortcut, Term, Traced, Tracer};
use crate::value::{Class, ClassKind, Object, Value};

#[derive(Clone)]
pub struct Unfinished {
    pub class: Arc<Class>,
    pub fields: Vec<Term>,
}

impl Unfinished {
    pub fn with_field(&self, index: usize, value: Term) -> Term {
        let mut changed = self.clone();
        changed.fields[index] = value;
        Term::Unfinished(Rc::new(changed))
    }
}

impl Tracer<'_> {
    /// An object whose fields hold their defaults.
    pub fn allocate(&mut self, class: &Arc<Class>) -> Traced {
        if class.kind != ClassKind::Plain || class.fields.iter().any(|(name, _)| name.starts_with('$')) {
            return Err("makes an object that holds more than its fields".into());
        }
        let defaults = class.fields.iter().map(|(_, primitive)| primitive.map_or(Value::Null, |it| it.value(0)));
        let fields = defaults.map(|default| self.literal(&default)).collect::<Traced<_>>()?;
        Ok(Term::Unfinished(Rc::new(Unfinished { class: class.clone(), fields })))
    }

    /// The object that a constructor has returned, as any code may use it.
    pub fn finish(&mut self, object: &Term) -> Traced {
        let Term::Unfinished(object) = object else { return Err("makes an object".into()) };
        let Unfinished { class, fields } = &**object;
        let id = self.make(Some(Shortcut::Instance(Arc::downgrade(class).into())), None, fields)?;
        let samples =
            self.sample_arguments(fields, 1).into_iter().map(|it| Object::with_fields(class.clone(), it).into());
        Ok(Term::Object(Rc::new(Reference { id, samples: samples.collect(), parts: Parts::Fields(fields.clone()) })))
    }

    pub(super) fn merge_unfinished(&mut self, mask: Id, inside: &Unfinished, outside: &Unfinished) -> Option<Term> {
        let pairs = inside.fields.iter().zip(&outside.fields);
        let fields = pairs.map(|(inside, outside)| self.merge(mask, inside, outside)).collect::<Option<_>>()?;
        Some(Term::Unfinished(Rc::new(Unfinished { class: inside.class.clone(), fields })))
    }
}
