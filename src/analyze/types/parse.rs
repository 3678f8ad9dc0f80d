//! Reads the signatures and class headers that the library and hosts declare as text. What is not understood is dynamic.

use super::{Header, PRIMITIVES, ParameterId, Signature, Type, TypeParameter, hosted, library};

pub struct Reader<'t> {
    rest: &'t str,
    /// The type parameters in scope.
    parameters: Vec<(&'t str, ParameterId)>,
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str) -> Self {
        Reader { rest: text, parameters: Vec::new() }
    }

    /// Goes on with another text, in which the type parameters so far are still in scope.
    pub fn then(mut self, text: &'t str) -> Self {
        self.rest = text;
        self
    }

    /// `interface List<E> extends Collection<E>`. The ancestors are only the direct ones.
    pub fn header(&mut self) -> Header {
        let mut header = Header::default();
        loop {
            match self.word() {
                "leat" | "class" | "sealed" => {}
                "interface" => header.is_interface = true,
                "abstract" => header.is_abstract = true,
                "final" | "record" => header.is_final = true,
                "enum" => (header.is_enum, header.is_final) = (true, true),
                _ => break,
            }
        }
        header.parameters = self.type_parameters(ParameterId::OfClass);
        while !self.word().is_empty() {
            header.ancestors.extend(self.list(","));
        }
        header
    }

    /// `<R> Stream<R> map(Function<? super T, ? extends R>)`, `new(int)` or `int MAX_VALUE`, and the name in it.
    pub fn signature(&mut self) -> (&'t str, Signature) {
        let mut signature =
            Signature { type_parameters: self.type_parameters(ParameterId::OfMethod), ..Signature::default() };
        if !self.rest.trim_start().starts_with("new(") {
            signature.result = self.ty();
        }
        let name = self.word();
        if self.eat("(") && !self.eat(")") {
            signature.parameters = self.list(",");
            signature.is_variadic = self.eat("...");
            if let Some(last) = signature.parameters.last_mut().filter(|_| signature.is_variadic) {
                *last = last.clone().array();
            }
            self.eat(")");
        }
        if self.eat("throws") {
            signature.throws = self.list(",");
        }
        (name, signature)
    }

    pub fn ty(&mut self) -> Type {
        if self.eat("?") {
            return match self.word() {
                "extends" => Type::Extends(self.ty().into()),
                "super" => Type::Super(self.ty().into()),
                _ => Type::Unknown,
            };
        }
        let name = self.word();
        let arguments = if self.eat("<") { (self.list(","), self.eat(">")).0 } else { Vec::new() };
        let mut ty = match name {
            "dynamic" | "" => Type::Dynamic,
            "void" => Type::Void,
            _ if let Some((_, id)) = self.parameters.iter().rfind(|(own, _)| *own == name) => Type::Parameter(*id),
            _ if let Some((primitive, ..)) = PRIMITIVES.iter().find(|it| it.1 == name) => Type::Primitive(*primitive),
            _ => {
                let class = library::class(name).or_else(|| hosted::class(name));
                class.map_or_else(|| Type::Foreign(name.into()), |it| Type::Class(it, arguments.into()))
            }
        };
        while self.eat("[]") {
            ty = ty.array();
        }
        ty
    }

    fn type_parameters(&mut self, id: fn(u32) -> ParameterId) -> Vec<TypeParameter> {
        if !self.eat("<") {
            return Vec::new();
        }
        // A bound may name a later parameter, so the first reading only finds the names.
        let (start, mut parameters) = (self.rest, Vec::new());
        for is_first in [true, false] {
            (self.rest, parameters) = (start, Vec::new());
            loop {
                let (name, id) = (self.word(), id(parameters.len() as u32));
                self.parameters.extend(is_first.then_some((name, id)));
                let mut bounds = if self.eat("extends") { self.list("&") } else { Vec::new() };
                bounds.retain(|bound| !bound.is("Object"));
                let bound = match bounds.len() {
                    0 | 1 => bounds.pop().unwrap_or(Type::Unknown),
                    _ => Type::Intersection(bounds.into()),
                };
                parameters.push(TypeParameter { id, bound });
                if !self.eat(",") {
                    break;
                }
            }
        }
        self.eat(">");
        parameters
    }

    fn list(&mut self, separator: &str) -> Vec<Type> {
        let mut types = vec![self.ty()];
        while self.eat(separator) {
            types.push(self.ty());
        }
        types
    }

    fn word(&mut self) -> &'t str {
        let rest = self.rest.trim_start();
        let end = rest.find(|it: char| !it.is_alphanumeric() && !"_$.".contains(it)).unwrap_or(rest.len());
        let word = rest[..end].trim_end_matches('.');
        self.rest = &rest[word.len()..];
        word
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.trim_start().strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }
}
