//! How types relate: supertypes, what may be assigned to what, and what two types have in common.
//!
//! A false alarm is worse than a miss, so type arguments need only be related, in either direction.

use std::cmp::Reverse;

use super::{ClassRef, Header, ParameterId, Primitive, Signature, Type, argument_for, library};
use crate::analyze::Analyzer;

/// How well a value fits where it is put. Overloads are tried in this order, as Java tries them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Direct,
    Boxing,
    /// Only in the leat dialect, which has one integer type and one kind of function.
    Lenient,
}

/// Type arguments that are nested more deeply are taken to fit.
const DEEPEST: usize = 5;

impl crate::analyze::Declarations {
    pub fn header(&self, class: ClassRef) -> &Header {
        match class {
            ClassRef::Script(class) => &self.class(class).header,
            _ => library::header(class),
        }
    }

    /// The classes that a value of this type is known to be of, before their supertypes.
    pub fn upper_classes(&self, ty: &Type) -> Vec<Type> {
        let (mut waiting, mut classes) = (vec![ty], Vec::new());
        // Bounds may go round in a circle.
        for _ in 0..16 {
            match waiting.pop().map(Type::bare) {
                Some(class @ Type::Class(..)) => classes.push(class.clone()),
                Some(primitive @ Type::Primitive(_)) => classes.push(primitive.boxed()),
                Some(Type::Parameter(ParameterId::Script(id))) => waiting.push(&self.parameters[*id as usize].bound),
                Some(Type::Intersection(parts)) => waiting.extend(parts.iter().rev()),
                Some(_) => {}
                None => break,
            }
        }
        classes
    }

    /// A type's classes and all above them but `Object`, nearest first, each with its arguments.
    pub fn supertypes(&self, ty: &Type) -> Vec<Type> {
        let mut all = Vec::new();
        for own in self.upper_classes(ty) {
            let Type::Class(class, arguments) = &own else { continue };
            let header = self.header(*class);
            all.push(own.clone());
            all.extend(header.ancestors.iter().map(|it| it.substitute(&header.parameters, arguments)));
        }
        all
    }

    /// The type as an instance of `wanted`: `Iterable<String>` for a `List<String>`.
    pub fn as_class(&self, ty: &Type, wanted: ClassRef) -> Option<Type> {
        match ty {
            Type::Class(class, _) if *class == wanted => Some(ty.clone()),
            Type::Class(class, arguments) => {
                let header = self.header(*class);
                let ancestor = header.ancestors.iter().find(|it| it.class() == Some(wanted))?;
                Some(ancestor.substitute(&header.parameters, arguments))
            }
            _ => self.upper_classes(ty).iter().find_map(|it| self.as_class(it, wanted)),
        }
    }

    /// [`Declarations::as_class`] for a class of the library, by name.
    pub fn as_named(&self, ty: &Type, name: &str) -> Option<Type> {
        self.as_class(ty, library::class(name)?)
    }

    /// Whether a supertype that leat lacks may give it members, or make it fit anywhere.
    pub fn is_partly_known(&self, ty: &Type) -> bool {
        match ty.bare() {
            Type::Parameter(ParameterId::Script(id)) => {
                self.parameters[*id as usize].bound.mentions(&|it| *it == Type::Dynamic)
            }
            Type::Intersection(parts) => parts.iter().any(Type::is_open),
            other => other.is_open(),
        }
    }

    /// The name and signature of the one abstract method of a functional interface.
    pub fn function_of(&self, ty: &Type) -> Option<(&str, Signature)> {
        let (name, owner, signature) = self.upper_classes(ty).into_iter().find_map(|own| {
            let (name, owner, signature) = self.abstract_function(own.class()?)?;
            Some((name, self.as_class(&own, owner)?, signature))
        })?;
        let Type::Class(class, arguments) = &owner else { return None };
        let parameters = &self.header(*class).parameters;
        Some((name, signature.map(&|part| argument_for(part, parameters, arguments))))
    }

    /// The same for a class, with the class that declares it.
    pub fn abstract_function(&self, class: ClassRef) -> Option<(&str, ClassRef, &Signature)> {
        let header = self.header(class);
        if !header.is_interface {
            return None;
        }
        if let ClassRef::Script(class) = class {
            match self.abstract_methods(class)[..] {
                [] => {}
                [only] => {
                    let method = self.function(only);
                    return Some((&method.name, ClassRef::Script(method.class?), &method.signature));
                }
                _ => return None,
            }
        }
        // `Collection` is below the functional `Iterable`, and adds abstract methods.
        let inherits = |above: &ClassRef| match (class, *above) {
            (ClassRef::Native(own), ClassRef::Native(_)) => {
                own.is_a(&crate::library::functions::ANY_FUNCTION) || own.simple_name() == "Closeable"
            }
            _ => true,
        };
        let direct =
            |above: &ClassRef| matches!(above, ClassRef::Native(_)) && self.abstract_function(*above).is_some();
        let mut above = header.ancestors.iter().filter_map(Type::class).filter(inherits);
        match (&header.function, class) {
            (Some((name, signature)), _) => Some((name, class, signature)),
            (None, ClassRef::Script(_)) => self.abstract_function(above.find(direct)?),
            (None, _) => above.find_map(|it| self.header(it).function.as_ref().map(|(name, own)| (*name, it, own))),
        }
    }
}

impl Analyzer<'_> {
    /// Whether a value of one type may be put where the other is wanted.
    pub(in crate::analyze) fn fit(&self, from: &Type, to: &Type) -> Option<Fit> {
        let (from, to) = (from.bare(), to.bare());
        let strict = match (from, to) {
            (Type::Void, _) | (_, Type::Void) => {
                return (from == to || from.is_open() || to.is_open()).then_some(Fit::Direct);
            }
            _ if self.known.is_partly_known(from) || self.known.is_partly_known(to) => Some(Fit::Direct),
            (Type::Primitive(from), Type::Primitive(to)) => widens(*from, *to).then_some(Fit::Direct),
            (Type::Primitive(_), _) => self.is_below(&from.boxed(), to, false, 0).then_some(Fit::Boxing),
            (_, Type::Primitive(to)) => self.unboxed(from).filter(|from| widens(*from, *to)).map(|_| Fit::Boxing),
            _ => self.is_below(from, to, false, 0).then_some(Fit::Direct),
        };
        strict.or_else(|| (!self.is_java() && self.fits_leniently(from, to)).then_some(Fit::Lenient))
    }

    fn fits_leniently(&self, from: &Type, to: &Type) -> bool {
        match (self.unboxed(from), to.unboxed()) {
            (Some(from), Some(to)) => widens(widest(from), widest(to)),
            _ => to.primitive().is_none() && self.is_below(&from.boxed(), to, true, 0),
        }
    }

    /// The primitive type that a value of this type gives in arithmetic.
    pub(in crate::analyze) fn unboxed(&self, ty: &Type) -> Option<Primitive> {
        match ty.bare() {
            Type::Parameter(_) | Type::Intersection(_) => self.known.upper_classes(ty).iter().find_map(Type::unboxed),
            other => other.unboxed(),
        }
    }

    pub(in crate::analyze) fn is_subtype(&self, from: &Type, to: &Type) -> bool {
        self.is_below(from, to, false, 0)
    }

    fn is_below(&self, from: &Type, to: &Type, is_lenient: bool, depth: usize) -> bool {
        let below = |from: &Type, to: &Type| self.is_below(from, to, is_lenient, depth + 1);
        let (from, to) = (from.bare(), to.bare());
        if depth > DEEPEST || self.known.is_partly_known(to) || self.known.is_partly_known(from) || from == to {
            return true;
        }
        match (from, to) {
            (Type::Primitive(from), Type::Primitive(to)) => is_lenient && widest(*from) == widest(*to),
            (Type::Primitive(_) | Type::Void, _) | (_, Type::Primitive(_) | Type::Void) => false,
            (Type::Null, _) => true,
            (_, Type::Intersection(parts)) => parts.iter().all(|part| below(from, part)),
            (_, Type::Class(..)) if to.is("Object") => true,
            (Type::Parameter(ParameterId::Script(id)), _) => match &self.known.parameters[*id as usize].bound {
                Type::Unknown => false,
                bound => below(bound, to),
            },
            (Type::Intersection(parts), _) => parts.iter().any(|part| below(part, to)),
            // A type variable never stands for a primitive type.
            (Type::Array(from), Type::Array(to)) => {
                (from.primitive().is_none() || **to != Type::Unknown) && below(from, to)
            }
            (Type::Array(_), _) => to.is("Serializable") || to.is("Cloneable"),
            (Type::Function(_), _) => matches!(to, Type::Function(_)) || self.known.function_of(to).is_some(),
            (Type::Class(..), Type::Class(class, wanted)) => match self.known.as_class(from, *class) {
                Some(Type::Class(_, own)) => own.iter().zip(wanted.iter()).all(|(own, wanted)| match wanted {
                    Type::Extends(bound) if !matches!(own, Type::Super(_)) => below(own, bound),
                    // Only values of several classes give an intersection, and they are not all of one final class.
                    Type::Class(class, _)
                        if matches!(own, Type::Intersection(_)) && self.known.header(*class).is_final =>
                    {
                        below(own, wanted)
                    }
                    _ => below(own, wanted) || below(wanted, own),
                }),
                _ => is_lenient && self.are_one_class(from, to),
            },
            (Type::Class(..), Type::Function(_)) => self.known.function_of(from).is_some(),
            _ => false,
        }
    }

    /// Whether the leat dialect does not tell them apart.
    fn are_one_class(&self, from: &Type, to: &Type) -> bool {
        let count = |ty| self.known.function_of(ty).map(|(_, signature)| signature.parameters.len());
        let both = |test: &dyn Fn(&Type) -> bool| test(from) && test(to);
        let is_optional =
            |ty: &Type| ["Optional", "OptionalInt", "OptionalLong", "OptionalDouble"].iter().any(|it| ty.is(it));
        from.unboxed().zip(to.unboxed()).is_some_and(|(from, to)| widest(from) == widest(to))
            || count(from).is_some() && count(from) == count(to)
            || both(&|ty| self.known.as_named(ty, "BaseStream").is_some())
            || both(&is_optional)
    }

    /// Whether a cast or a test could ever succeed.
    pub(in crate::analyze) fn may_be(&self, from: &Type, to: &Type) -> bool {
        let is_open_to = |own: &Type, other: &Type| match (own.class(), other.class()) {
            (Some(own), Some(other)) => self.known.header(own).is_interface && !self.known.header(other).is_final,
            _ => !matches!(own, Type::Class(..) | Type::Array(_)),
        };
        let erased = |ty: &Type| ty.class().map_or_else(|| ty.boxed(), Type::of);
        let (from, to) = (erased(from), erased(to));
        matches!((&from, &to), (Type::Array(_), Type::Array(_)))
            || self.is_below(&from, &to, !self.is_java(), 0)
            || self.is_below(&to, &from, !self.is_java(), 0)
            || is_open_to(&from, &to)
            || is_open_to(&to, &from)
    }

    /// The most that is known of a value that is of one type or the other.
    pub(in crate::analyze) fn common(&self, a: &Type, b: &Type) -> Type {
        self.common_within(a.bare(), b.bare(), 0)
    }

    fn common_within(&self, a: &Type, b: &Type, depth: usize) -> Type {
        match (a, b) {
            _ if a == b => return a.clone(),
            (Type::Dynamic | Type::Void, _) | (_, Type::Dynamic | Type::Void) => return Type::Dynamic,
            (Type::Unknown | Type::Null, other) | (other, Type::Unknown | Type::Null) => return other.boxed(),
            (Type::Array(a), Type::Array(b)) if a.primitive().is_none() && b.primitive().is_none() => {
                return self.common_within(a, b, depth).array();
            }
            (Type::Function(_), Type::Function(_)) => return Type::Dynamic,
            _ => {}
        }
        if let (Some(x), Some(y), false) = (a.unboxed(), b.unboxed(), self.is_java())
            && widest(x) == widest(y)
        {
            return Type::Primitive(if widens(x, y) { y } else { x }).boxed();
        }
        let (a, b) = (a.boxed(), b.boxed());
        if a.class().is_none() || b.class().is_none() {
            if self.is_subtype(&a, &b) {
                return b;
            } else if self.is_subtype(&b, &a) {
                return a;
            }
        }
        let mut shared: Vec<_> = self.known.supertypes(&a);
        shared.retain(|it| it.class().is_some_and(|class| self.known.as_class(&b, class).is_some()));
        shared.sort_by_key(|it| Reverse(it.class().map(|class| self.known.header(class).ancestors.len())));
        let mut nearest: Vec<Type> = Vec::new();
        for above in shared {
            let Type::Class(class, own) = &above else { continue };
            if nearest.iter().all(|known| self.known.as_class(known, *class).is_none()) {
                let other = self.known.as_class(&b, *class).unwrap_or_default();
                let argument = |(position, own): (usize, &Type)| match (own.bare(), other.argument(position)) {
                    (own, other) if *own == other || depth < 2 => self.common_within(own, &other, depth + 1),
                    _ => Type::Unknown,
                };
                nearest.push(Type::Class(*class, own.iter().enumerate().map(argument).collect()));
            }
        }
        // A mixed list is usual in the leat dialect, and what its elements share says nothing of what a script may do.
        let is_vague = |it: &Type| ["Comparable", "Serializable", "Number", "Record"].iter().any(|name| it.is(name));
        match nearest.len() {
            _ if !self.is_java() && nearest.iter().all(is_vague) => Type::Dynamic,
            0 | 1 => nearest.pop().unwrap_or_else(Type::object),
            _ => Type::Intersection(nearest.into()).bounded(),
        }
    }

    /// What a for-each loop over a value of this type meets, if it can walk it.
    pub(in crate::analyze) fn element_of(&self, ty: &Type) -> Option<Type> {
        match ty.bare() {
            Type::Array(element) => Some((**element).clone()),
            open if self.known.is_partly_known(open) => Some(Type::Dynamic),
            _ => self.known.as_named(ty, "Iterable").map(|it| it.argument(0)),
        }
    }
}

/// Whether Java converts one primitive type to the other without a cast.
pub fn widens(from: Primitive, to: Primitive) -> bool {
    use Primitive::{Boolean, Char};
    from == to || from != Boolean && to != Char && (from as u8) < to as u8
}

/// The type that stands for this one in the leat dialect.
fn widest(primitive: Primitive) -> Primitive {
    match primitive {
        Primitive::Byte | Primitive::Short | Primitive::Int => Primitive::Long,
        Primitive::Float => Primitive::Double,
        other => other,
    }
}
