//! The signatures that a call may mean, as its receiver's type arguments make them.

use crate::analyze::types::library::{self, Line};
use crate::analyze::types::{ClassRef, Signature, Type, TypeParameter, argument_for};
use crate::analyze::{Analyzer, ClassId, FunctionId, GroupId};
use crate::library::{collections, functions, lang};
use crate::value::{ClassKind, Member, NativeClass, Role};

/// Further overloads of one name and count are left to the running script.
pub const MOST_CANDIDATES: usize = 64;

#[derive(Clone)]
pub struct Candidate {
    pub target: Target,
    /// It has a variable in place of each of its type parameters.
    pub signature: Signature,
    pub is_java: bool,
}

#[derive(Clone, Copy)]
pub enum Target {
    Function(FunctionId),
    Native(&'static Member),
    /// A record's accessor, a function value, or a host's function.
    Other,
}

impl Candidate {
    /// The type of an argument, as far as it is known without any.
    pub fn parameter(&self, position: usize) -> Option<Type> {
        let is_gathered = self.signature.is_variadic && position + 1 >= self.signature.parameters.len();
        let parameter = self.signature.parameters.get(position).filter(|_| !is_gathered)?;
        Some(parameter.map(&|part| matches!(part, Type::Variable(_)).then_some(Type::Unknown)))
    }
}

impl Analyzer<'_> {
    /// `owner` is the class that declares the signature, with the receiver's type arguments.
    pub(super) fn candidate(&self, target: Target, signature: &Signature, owner: Option<&Type>) -> Candidate {
        let (parameters, arguments): (&[TypeParameter], &[Type]) = match owner {
            Some(Type::Class(class, arguments)) => (&self.known.header(*class).parameters, arguments),
            _ => (&[], &[]),
        };
        let variable = |part: &Type| signature.type_parameters.iter().position(|own| *part == Type::Parameter(own.id));
        let signature = signature.map(&|part| {
            let own = variable(part).map(Type::Variable);
            own.or_else(|| argument_for(part, parameters, arguments)).or_else(|| self.environment.resolved(part))
        });
        Candidate { target, signature, is_java: true }
    }

    fn of_line(&self, line: &Line, receiver: &Type) -> Candidate {
        let owner = self.known.as_class(receiver, line.owner).unwrap_or_else(|| Type::of(line.owner));
        Candidate {
            is_java: line.is_java,
            ..self.candidate(Target::Native(line.member), &line.signature, Some(&owner))
        }
    }

    fn of_function(&self, id: FunctionId, owner: Option<&Type>) -> Candidate {
        self.candidate(Target::Function(id), &self.known.function(id).signature, owner)
    }

    pub(in crate::analyze) fn overloads(&self, group: GroupId, count: usize) -> Vec<Candidate> {
        self.known.accepting(group, count).take(MOST_CANDIDATES + 1).map(|id| self.of_function(id, None)).collect()
    }

    pub(in crate::analyze) fn statics(&self, class: ClassRef, name: &str, count: usize) -> Vec<Candidate> {
        let mut found = Vec::new();
        match class {
            ClassRef::Script(class) => {
                for group in self.known.lineage(class).filter_map(|it| self.known.class(it).static_methods.get(name)) {
                    add_new(&mut found, self.overloads(*group, count));
                }
            }
            ClassRef::Native(native) => self.add_lines(&mut found, native, Role::Static, name, count, &Type::Dynamic),
            ClassRef::Exception(_) => {}
        }
        found
    }

    /// Unless `ty` has type arguments, those of the class are inferred too.
    pub(in crate::analyze) fn constructors(&self, ty: &Type, count: usize) -> Vec<Candidate> {
        let Type::Class(class, arguments) = ty else { return Vec::new() };
        let inferred = if arguments.is_empty() { &self.known.header(*class).parameters[..] } else { &[] };
        let made = |target, signature: &Signature| {
            let mut signature = signature.clone();
            signature.type_parameters.extend_from_slice(inferred);
            let own = self.known.header(*class).parameters.iter().map(|it| Type::Parameter(it.id));
            signature.result = Type::Class(*class, own.collect());
            self.candidate(target, &signature, Some(ty))
        };
        match *class {
            ClassRef::Script(class) => {
                let accepting = self.known.accepting(self.known.class(class).constructors, count);
                let all = accepting.map(|id| made(Target::Function(id), &self.known.function(id).signature));
                all.take(MOST_CANDIDATES + 1).collect()
            }
            ClassRef::Native(class) => {
                let lines = self.lines(class, Role::Constructor, "new").iter().filter(|it| it.signature.accepts(count));
                lines
                    .map(|it| Candidate { is_java: it.is_java, ..made(Target::Native(it.member), &it.signature) })
                    .collect()
            }
            ClassRef::Exception(_) => Vec::new(),
        }
    }

    /// The instance methods of a type, nearest first.
    pub(in crate::analyze) fn methods(&self, ty: &Type, name: &str, count: usize) -> Vec<Candidate> {
        let mut found = Vec::new();
        let mut searched: Vec<&'static NativeClass> = Vec::new();
        match ty.bare() {
            open if open.is_open() => return found,
            Type::Array(element) if name == "clone" && count == 0 => {
                let signature = Signature { result: (**element).clone().array(), ..Signature::default() };
                found.push(self.candidate(Target::Other, &signature, None));
            }
            Type::Array(element) => {
                let array = Type::Class(ClassRef::Native(&collections::ARRAY), [element.boxed()].into());
                self.add_lines(&mut found, &collections::ARRAY, Role::Method, name, count, &array);
            }
            function @ Type::Function(_) if functions::FUNCTIONAL_METHODS.contains(&name) => {
                let own = self.wanted_function(function).filter(|it| it.accepts(count) && !name.contains("As"));
                found.extend(own.map(|it| self.candidate(Target::Other, &it, None)));
            }
            _ => {}
        }
        for owner in self.known.supertypes(ty) {
            match owner.class() {
                Some(ClassRef::Script(class)) => self.add_declared(&mut found, class, &owner, name, count),
                Some(ClassRef::Native(class)) => {
                    if !searched.iter().any(|below| below.is_a(class)) {
                        self.add_lines(&mut found, class, Role::Method, name, count, ty);
                        searched.push(class);
                    }
                    let function = library::header(ClassRef::Native(class)).function.as_ref();
                    let function = function.filter(|(own, it)| *own == name && it.accepts(count));
                    add_new(&mut found, function.map(|(_, it)| self.candidate(Target::Other, it, Some(&owner))));
                }
                // The built-in exceptions share their members, and only these narrow a result.
                Some(_)
                    if name == "getCause"
                        && count == 0
                        && (owner.is("UncheckedIOException") || owner.is("DirectoryIteratorException")) =>
                {
                    let signature = Signature { result: Type::named("IOException", []), ..Signature::default() };
                    add_new(&mut found, [self.candidate(Target::Other, &signature, None)]);
                }
                _ => {}
            }
        }
        self.add_lines(&mut found, &lang::OBJECT, Role::Method, name, count, ty);
        found
    }

    fn add_declared(&self, found: &mut Vec<Candidate>, class: ClassId, owner: &Type, name: &str, count: usize) {
        let info = self.known.class(class);
        let overridden = |id: &FunctionId, found: &[Candidate]| {
            found.iter().any(
                |it| matches!(it.target, Target::Function(near) if self.known.function(near).overrides.contains(id)),
            )
        };
        for id in info.methods.get(name).into_iter().flat_map(|group| self.known.accepting(*group, count)) {
            if found.len() <= MOST_CANDIDATES && !overridden(&id, found) {
                add_new(found, [self.of_function(id, Some(owner))]);
            }
        }
        if info.kind == ClassKind::Record && count == 0 {
            let accessor = |ty: &Type| Signature { result: ty.clone(), ..Signature::default() };
            let field = info.fields.iter().find(|field| field.name == name);
            add_new(found, field.map(|field| self.candidate(Target::Other, &accessor(&field.ty), Some(owner))));
        }
    }

    pub(super) fn add_lines(
        &self,
        found: &mut Vec<Candidate>,
        class: &'static NativeClass,
        role: Role,
        name: &str,
        count: usize,
        receiver: &Type,
    ) {
        let lines = self.lines(class, role, name).iter().filter(|it| it.signature.accepts(count));
        add_new(found, lines.map(|line| self.of_line(line, receiver)));
    }
}

/// A signature hides later ones that have the same parameters.
fn add_new(found: &mut Vec<Candidate>, more: impl IntoIterator<Item = Candidate>) {
    for candidate in more {
        let is_same = |known: &Candidate| {
            let (own, other) = (&known.signature, &candidate.signature);
            let bounds = |it: &Signature| it.type_parameters.iter().map(|it| it.bound.class()).collect::<Vec<_>>();
            own.parameters == other.parameters && known.is_java >= candidate.is_java && bounds(own) == bounds(other)
        };
        if !found.iter().any(is_same) {
            found.push(candidate);
        }
    }
}
