//! Types as messages show them.

use super::{ClassRef, ParameterId, Signature, Type, library, primitive_name};
use crate::analyze::Declarations;

impl Declarations {
    /// As a script would write it: `Map<String, List<Integer>>`.
    pub fn show(&self, ty: &Type) -> String {
        let list = |types: &[Type], by| types.iter().map(|it| self.show(it)).collect::<Vec<_>>().join(by);
        match ty {
            Type::Dynamic => "dynamic".to_owned(),
            Type::Void => "void".to_owned(),
            Type::Null => "null".to_owned(),
            Type::Primitive(primitive) => primitive_name(*primitive).to_owned(),
            Type::Class(class, arguments) if arguments.is_empty() => self.class_name(*class),
            Type::Class(class, arguments) => format!("{}<{}>", self.class_name(*class), list(arguments, ", ")),
            Type::Array(element) => format!("{}[]", self.show(element)),
            Type::Parameter(ParameterId::Script(id)) => self.parameters[*id as usize].name.to_string(),
            Type::Extends(bound) | Type::Super(bound) => self.show(bound),
            // What an `Integer` and a `Double` share is `Comparable` of that again, without end.
            Type::Intersection(parts) => {
                list(&Vec::from_iter(parts.iter().map(|it| it.class().map_or(it.clone(), Type::of))), " & ")
            }
            Type::Function(parts) => match parts.split_last() {
                Some((result, parameters)) => format!("({}) -> {}", list(parameters, ", "), self.show(result)),
                None => "function".to_owned(),
            },
            Type::Foreign(name) => name.to_string(),
            Type::Unknown | Type::Variable(_) | Type::Parameter(_) => "?".to_owned(),
        }
    }

    /// A signature whose parameters have no names: `rate(String, long)`.
    pub fn show_call(&self, name: &str, signature: &Signature) -> String {
        format!("{name}({})", Vec::from_iter(signature.parameters.iter().map(|it| self.show(it))).join(", "))
    }

    /// In backquotes, after "a" or "an".
    pub fn a(&self, ty: &Type) -> String {
        let name = self.show(ty);
        let article = if name.starts_with(['A', 'E', 'I', 'O', 'i']) { "an" } else { "a" };
        if *ty == Type::Null { "`null`".to_owned() } else { format!("{article} `{name}`") }
    }

    /// An anonymous class goes by what it extends or implements.
    pub fn class_name(&self, class: ClassRef) -> String {
        match class {
            ClassRef::Script(class) if self.class(class).simple_name.is_empty() => {
                let base = self.class(class).header.ancestors.first().and_then(Type::class);
                base.map_or_else(|| "Object".to_owned(), |base| self.class_name(base))
            }
            ClassRef::Script(class) => self.class(class).simple_name.clone(),
            ClassRef::Native(class) => library::written_name(class),
            ClassRef::Exception(class) => class.simple_name.clone(),
        }
    }
}
