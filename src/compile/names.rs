//! What a name without a prefix stands for.

use super::expressions::Subject;
use super::types::{NamedType, is_library_root};
use super::{Compiler, Result, error, no_such_call, unsupported};
use crate::library::{collectors, functions, gatherers, system};
use crate::source::Diagnostic;
use crate::syntax::ast::{Import, Name};
use crate::value::{Member, NativeClass, Role, Value};
use crate::vm::bytecode::{Callee, Index, Operands};
use crate::vm::{intrinsics, missing};

/// The classes whose static methods need no prefix.
pub static UNPREFIXED: [&NativeClass; 4] =
    [&system::GLOBALS, &collectors::COLLECTORS, &functions::COMPARATOR, &gatherers::GATHERERS];

/// What `name(...)` calls.
pub enum Called {
    Function(Index),
    /// A method of this enclosing class's `this`.
    Method(Index),
    /// A method of the object in this variable, which a block initializes.
    Initialized(usize),
    Native(&'static Member),
    Host(Value),
    /// The function that the variable of that name holds.
    Variable,
}

/// Where a variable or field is declared.
#[derive(Clone, Copy)]
enum Owner {
    Scope(usize),
    Instance(Index),
    Type(NamedType),
}

impl Compiler<'_> {
    pub fn name(&mut self, name: &Name) -> Result<Subject> {
        if let Some(subject) = self.find_variable(name)? {
            return Ok(subject);
        }
        let (text, mark) = (name.text.as_str(), self.body.top);
        if let Some(value) = self.environment.values.get(text) {
            Ok(self.body.constant(value).into())
        } else if let Some(named) = self.find_type(text) {
            Ok(Subject::Type(named))
        } else if text == "args" {
            Ok(self.body.call(mark, Callee::Native(&intrinsics::ARGUMENTS), Operands::NONE, name.span).into())
        } else if is_library_root(text) {
            Ok(Subject::Package(vec![name.clone()]))
        } else {
            self.function_by_name(name)?.map(Subject::Value).ok_or_else(|| self.unknown_name(name))
        }
    }

    /// The variable, field or imported constant of this name.
    pub fn find_variable(&mut self, name: &Name) -> Result<Option<Subject>> {
        match self.owner_of(&name.text) {
            Some(Owner::Scope(id)) => Ok(Some(Subject::variable(id, name.span))),
            Some(Owner::Instance(class)) => self.own_field(class, name).map(Some),
            Some(Owner::Type(named)) => Ok(self.static_field(named, name)),
            None => Ok(None),
        }
    }

    fn owner_of(&self, name: &str) -> Option<Owner> {
        let declared = self.known.visible_scopes().find_map(|scope| match scope.class {
            Some(class) if self.find_field(class, name).is_some() => Some(Owner::Instance(class)),
            Some(class) => {
                Some(NamedType::Script(class)).filter(|it| self.has_static_field(*it, name)).map(Owner::Type)
            }
            None => scope.variables.get(name).copied().map(Owner::Scope),
        });
        declared.or_else(|| self.imported(name).find(|named| self.has_static_field(*named, name)).map(Owner::Type))
    }

    /// The classes that a static import may bring this name from.
    fn imported(&self, name: &str) -> impl Iterator<Item = NamedType> {
        let imports = self.known.imports.iter().filter(|import| import.is_static);
        let single = imports.clone().filter_map(move |import| {
            import
                .path
                .split_last()
                .filter(|(last, _)| !import.is_wildcard && last.text == name)
                .map(|(_, class)| class)
        });
        let wildcards = imports.filter(|import| import.is_wildcard).map(|import| &*import.path);
        single.chain(wildcards).filter_map(|class| self.find_qualified_type(class))
    }

    /// A call looks for a method first, then for a variable that holds a function.
    pub fn find_called(&self, name: &Name, count: usize) -> Result<Called> {
        let text = name.text.as_str();
        let declared = self.known.visible_scopes().find_map(|scope| match scope.class {
            Some(class) if self.method_counts(NamedType::Script(class), text) >> (count + 1).min(31) & 1 == 1 => {
                Some(self.static_method(NamedType::Script(class), text, count).unwrap_or(Called::Method(class)))
            }
            Some(class) => self.static_method(NamedType::Script(class), text, count),
            None if let Some((id, class)) = scope.initialized => {
                class.find(Role::Method, text, count).map(|_| Called::Initialized(id))
            }
            None => scope
                .functions
                .get(text)
                .copied()
                .filter(|it| self.known.function(*it).accepts(count))
                .map(Called::Function),
        });
        let variable = self.owner_of(text);
        let is_function = matches!(variable, Some(Owner::Scope(id)) if self.known.variables[id].may_be_function);
        declared
            .or_else(|| self.imported(text).find_map(|named| self.static_method(named, text, count)))
            .or_else(|| is_function.then_some(Called::Variable))
            .or_else(|| self.environment.values.get(text).cloned().map(Called::Host))
            .or_else(|| UNPREFIXED.iter().find_map(|class| class.find(Role::Static, text, count)).map(Called::Native))
            .or_else(|| variable.map(|_| Called::Variable))
            .ok_or_else(|| self.unknown_call(name, count))
    }

    /// The class that has a static method of this name, among those that need no prefix.
    pub fn unprefixed_owner(&self, name: &str) -> Option<NamedType> {
        let enclosing = self.known.visible_scopes().filter_map(|scope| scope.class).map(NamedType::Script);
        let mut owners = enclosing.chain(self.imported(name)).chain(UNPREFIXED.map(NamedType::Native));
        owners.find(|named| self.static_signatures(*named).iter().any(|(own, _)| *own == name))
    }

    fn unknown_call(&self, name: &Name, count: usize) -> Diagnostic {
        let mut known = Vec::new();
        for scope in self.known.visible_scopes() {
            known.extend(
                scope.functions.iter().flat_map(|(name, function)| self.known.function(*function).signatures(name)),
            );
            if let Some(class) = scope.class {
                known.extend(self.static_signatures(NamedType::Script(class)));
                known.extend(self.method_signatures(NamedType::Script(class)));
            }
        }
        let libraries = self.imported(&name.text).chain(UNPREFIXED.map(NamedType::Native));
        known.extend(libraries.flat_map(|named| self.static_signatures(named)));
        if known.iter().any(|(own, _)| *own == name.text) {
            return no_such_call("this scope", name, count, &known);
        }
        let has_it =
            |class: &&NativeClass| class.own_members().any(|it| it.role == Role::Static && it.name == name.text);
        let help = match crate::library::classes().find(has_it) {
            _ if self.find_type(&name.text).is_some() => Some(format!("write `new {}(...)` to create one", name.text)),
            _ if name.text == "println" => Some("write `print(...)` or `System.out.println(...)`".to_owned()),
            Some(class) => Some(format!("did you mean `{}.{}`?", class.simple_name(), name.text)),
            None => {
                missing::suggest(&name.text, known.iter().map(|(name, _)| *name).chain(self.visible_variable_names()))
            }
        };
        Diagnostic { help, ..error(format!("unknown function `{}`", name.text), name.span, "not declared") }
    }

    pub fn unknown_name(&self, name: &Name) -> Diagnostic {
        unsupported::refusal(&[&name.text], name.span).or_else(|| self.absent_import(name)).unwrap_or_else(|| {
            let types = if name.text.starts_with(char::is_uppercase) { self.visible_type_names() } else { Vec::new() };
            let help = missing::suggest(&name.text, self.visible_variable_names())
                .or_else(|| {
                    self.unprefixed_owner(&name.text).map(|_| format!("it is a method: write `{}(...)`", name.text))
                })
                .or_else(|| missing::suggest(&name.text, types))
                .or_else(|| {
                    missing::suggest(
                        &name.text,
                        self.visible_type_names().into_iter().filter(|it| it.eq_ignore_ascii_case(&name.text)),
                    )
                });
            Diagnostic { help, ..error(format!("unknown name `{}`", name.text), name.span, "not declared") }
        })
    }

    /// The refusal for a name that is imported from a package or a file that leat does not have.
    pub fn absent_import(&self, name: &Name) -> Option<Diagnostic> {
        let is_it = |import: &&Import| !import.is_wildcard && import.path.last().is_some_and(|it| it.text == name.text);
        let import = self.known.imports.iter().find(is_it)?;
        let path: Vec<_> = import.path.iter().map(|part| part.text.as_str()).collect();
        let absent = error(format!("`{}` is not in leat's library", path.join(".")), name.span, "used here")
            .help("a script is one file; it can use the library and the types that it declares");
        Some(unsupported::refusal(&path, name.span).unwrap_or(absent))
    }

    fn visible_variable_names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.environment.values.keys().map(String::as_str).collect();
        for scope in self.known.visible_scopes() {
            names.extend(scope.variables.keys().map(|name| name.as_str()));
            if let Some(class) = scope.class.map(|class| self.class(class)) {
                names.extend(
                    class.fields.iter().map(|(name, _)| name).chain(class.statics.keys()).map(|name| name.as_str()),
                );
            }
        }
        names
    }
}
