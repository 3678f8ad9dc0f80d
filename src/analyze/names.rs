//! What a name without a prefix stands for.

use super::expressions::Subject;
use super::tree::{ExpressionKind, Origin, VariableId};
use super::types::{ClassRef, Type, is_library_root, library};
use super::{Analyzer, ClassId, GroupId, Result, error, no_such_call, unsupported};
use crate::library::{class_of, collectors, functions, gatherers, intrinsics, system};
use crate::source::{Diagnostic, suggest};
use crate::syntax::ast::Name;
use crate::value::{NativeClass, Role, Value};

/// The classes whose static methods need no prefix in the leat dialect.
pub static UNPREFIXED: [&NativeClass; 4] =
    [&system::GLOBALS, &collectors::COLLECTORS, &functions::COMPARATOR, &gatherers::GATHERERS];

/// What `name(...)` calls.
pub enum Called {
    Function(GroupId),
    /// A method of this enclosing class.
    Method(ClassId),
    /// A method of the object in this variable, which a block initializes.
    Initialized(VariableId),
    Static(ClassRef),
    Host(Value),
    /// The function that the variable of that name holds.
    Variable,
}

/// Where a variable or field is declared.
#[derive(Clone, Copy)]
enum Owner {
    Scope(VariableId),
    Instance(ClassId),
    Type(ClassRef),
}

impl Analyzer<'_> {
    /// With `is_head`, more of a chain follows, so that the name may be a package's.
    pub(super) fn name(&mut self, name: &Name, is_head: bool) -> Result<Subject> {
        self.note_name(name);
        if let Some(subject) = self.find_variable(name)? {
            return Ok(subject);
        }
        let (text, span) = (name.text.as_str(), name.span);
        if let Some(value) = self.environment.values.get(text) {
            let declared = self.host_type_of(text).filter(|_| !matches!(value, Value::Function(_)));
            Ok(Subject::Value(self.constant(value.clone(), declared.unwrap_or_else(|| Type::of_value(value)), span)))
        } else if self.type_parameter(text).is_some() {
            Ok(Subject::TypeParameter(self.type_parameter(text).map_or(Type::Dynamic, Type::Parameter)))
        } else if let Some(class) = self.find_type(text) {
            self.require_import(name, class);
            Ok(Subject::Type(Type::of(class)))
        } else if text == "args" {
            Ok(Subject::Value(self.intrinsic(&intrinsics::ARGUMENTS, Vec::new(), Type::string().array(), span)))
        } else if is_library_root(text) {
            Ok(Subject::Package(vec![name.clone()]))
        } else if let Some(function) = self.function_by_name(name)? {
            let unnamed = error(format!("`{text}` is a method, not a value"), span, "named here");
            self.not_java(unnamed.help(format!("write a lambda that calls it, or `this::{text}`")));
            Ok(Subject::Value(function))
        } else if is_head && self.may_be_package(std::slice::from_ref(name)) {
            Ok(Subject::Package(vec![name.clone()]))
        } else {
            Err(self.unknown_name(name))
        }
    }

    /// The variable, field or imported constant of this name.
    pub(super) fn find_variable(&mut self, name: &Name) -> Result<Option<Subject>> {
        match self.owner_of(&name.text) {
            Some(Owner::Scope(id)) => Ok(Some(Subject::Variable(id, name.span))),
            Some(Owner::Instance(class)) => self.own_field(class, class, name).map(Some),
            Some(Owner::Type(class)) => Ok(self.static_field(class, name)),
            None => Ok(None),
        }
    }

    fn owner_of(&mut self, name: &str) -> Option<Owner> {
        let declared = self.scopes.iter().rev().find_map(|scope| match scope.class {
            Some(class) if self.inherits_field(class, name) => Some(Owner::Instance(class)),
            Some(class) => Some(ClassRef::Script(class)).filter(|it| self.has_static_field(*it, name)).map(Owner::Type),
            None => scope.variables.get(name).copied().map(Owner::Scope),
        });
        let declared = declared.or_else(|| self.top_level_variable(name).map(Owner::Scope));
        declared
            .or_else(|| self.imported(name).into_iter().find(|it| self.has_static_field(*it, name)).map(Owner::Type))
    }

    /// The classes that a static import may bring this name from.
    fn imported(&mut self, name: &str) -> Vec<ClassRef> {
        let imports = self.unit().imports.iter().filter(|import| import.is_static);
        let single = imports.clone().filter(|import| !import.is_wildcard).filter_map(|import| {
            import.path.split_last().filter(|(last, _)| last.text == name).map(|(_, class)| class.to_vec())
        });
        let paths: Vec<_> = single.chain(imports.filter(|it| it.is_wildcard).map(|it| it.path.clone())).collect();
        let mut classes: Vec<_> = paths.iter().filter_map(|class| self.find_qualified_type(class)).collect();
        classes.extend(self.modules_with(name));
        classes
    }

    /// A call looks for a method first, then for a variable that holds a function.
    pub(super) fn find_called(&mut self, name: &Name, count: usize) -> Result<Called> {
        let text = name.text.as_str();
        let accepting = |group: Option<&GroupId>| group.copied().filter(|it| self.known.accepts(*it, count));
        let declared = self.scopes.iter().rev().find_map(|scope| match (scope.class, scope.initialized) {
            (Some(class), _) => {
                let has_method = self.method_counts(ClassRef::Script(class), text) >> (count + 1).min(31) & 1 == 1;
                (has_method || self.has_static_method(ClassRef::Script(class), text, count))
                    .then_some(Called::Method(class))
            }
            (_, Some(id)) if let Some(ClassRef::Native(class)) = self.tree[id].ty.class() => {
                class.find(Role::Method, text, count).map(|_| Called::Initialized(id))
            }
            _ => accepting(scope.functions.get(text)).map(Called::Function),
        });
        if let Some(declared) = declared.or_else(|| accepting(self.unit().functions.get(text)).map(Called::Function)) {
            return Ok(declared);
        }
        let (variable, imported) = (self.owner_of(text), self.imported(text));
        let is_function = matches!(variable, Some(Owner::Scope(id)) if self.seen(id).may_be_function);
        let unprefixed = UNPREFIXED.iter().find(|class| class.find(Role::Static, text, count).is_some());
        let found = (imported.into_iter().find(|it| self.has_static_method(*it, text, count)).map(Called::Static))
            .or_else(|| is_function.then_some(Called::Variable))
            .or_else(|| self.environment.values.get(text).cloned().map(Called::Host));
        match (found, unprefixed) {
            (Some(found), _) => Ok(found),
            (None, Some(class)) => {
                self.not_java(super::advice::needs_prefix(class, name));
                Ok(Called::Static(ClassRef::Native(class)))
            }
            (None, None) => variable.map(|_| Called::Variable).ok_or_else(|| self.unknown_call(name, count)),
        }
    }

    /// The class that has a static method of this name, among those that need no prefix.
    pub(super) fn unprefixed_owner(&mut self, name: &str) -> Option<ClassRef> {
        let imported = self.imported(name);
        let mut owners =
            self.enclosing_classes().map(ClassRef::Script).chain(imported).chain(UNPREFIXED.map(ClassRef::Native));
        owners.find(|class| self.static_counts(*class, name) != 0)
    }

    fn unknown_call(&mut self, name: &Name, count: usize) -> Diagnostic {
        let unknown = error(format!("unknown function `{}`", name.text), name.span, "not declared");
        if !self.wants_advice() {
            return unknown;
        }
        let (imported, is_type) = (self.imported(&name.text), self.find_type(&name.text).is_some());
        let groups = self.scopes.iter().map(|scope| &scope.functions).chain([&self.unit().functions]);
        let mut known: Vec<_> = groups.flat_map(|it| it.values()).flat_map(|it| self.known.signatures(*it)).collect();
        for class in self.enclosing_classes().map(ClassRef::Script) {
            known.extend([self.static_signatures(class), self.method_signatures(class)].concat());
        }
        let libraries = imported.into_iter().chain(UNPREFIXED.map(ClassRef::Native));
        known.extend(libraries.flat_map(|class| self.static_signatures(class)));
        if known.iter().any(|(own, _)| *own == name.text) {
            return no_such_call("this scope", name, count, &known);
        }
        let has_it =
            |class: &&NativeClass| class.own_members().any(|it| it.role == Role::Static && it.name == name.text);
        let help = match crate::library::classes().find(has_it) {
            _ if is_type => Some(format!("write `new {}(...)` to create one", name.text)),
            _ if name.text == "println" && self.is_java() => Some("write `System.out.println(...)`".to_owned()),
            _ if name.text == "println" => Some("write `print(...)` or `System.out.println(...)`".to_owned()),
            Some(class) => Some(format!("did you mean `{}.{}`?", class.simple_name(), name.text)),
            None => suggest(&name.text, known.iter().map(|(name, _)| *name).chain(self.visible_variable_names())),
        };
        Diagnostic { help, ..unknown }
    }

    pub(super) fn unknown_name(&mut self, name: &Name) -> Diagnostic {
        if let Some(refusal) = unsupported::refusal(&[&name.text], name.span).or_else(|| self.absent_import(name)) {
            return refusal;
        }
        let unknown = error(format!("unknown name `{}`", name.text), name.span, "not declared");
        if !self.wants_advice() {
            return unknown;
        }
        let is_method = self.unprefixed_owner(&name.text).is_some();
        let is_near = |it: &&str| name.text.starts_with(char::is_uppercase) || it.eq_ignore_ascii_case(&name.text);
        let help = suggest(&name.text, self.visible_variable_names())
            .or_else(|| is_method.then(|| format!("it is a method: write `{}(...)`", name.text)))
            .or_else(|| suggest(&name.text, self.visible_type_names().into_iter().filter(is_near)));
        Diagnostic { help, ..unknown }
    }

    /// The refusal for a name that is imported, or that the JDK has, from a package or a file that leat does not have.
    pub(super) fn absent_import(&self, name: &Name) -> Option<Diagnostic> {
        let imported = self.import_of(&name.text).map(|import| super::units::dotted(&import.path));
        let path = imported.or_else(|| unsupported::absent_class(&name.text))?;
        let path: Vec<_> = path.split('.').collect();
        let absent = error(format!("`{}` is not in leat's library", path.join(".")), name.span, "used here");
        let absent = match is_library_root(path[0]) {
            true => absent.help("the reference lists the classes that there are"),
            false if self.modules_with(&name.text).next().is_some() => {
                let module = path[..path.len() - 1].join(".");
                error(format!("the module `{module}` has no `{}`", name.text), name.span, "used here")
            }
            false => {
                absent.help(format!("there is no file `{}.java` in the tree that holds the script", path.join("/")))
            }
        };
        Some(unsupported::refusal(&path, name.span).unwrap_or(absent))
    }

    pub(super) fn visible_variable_names(&self) -> Vec<&str> {
        let mut names: Vec<_> =
            self.environment.values.keys().map(String::as_str).chain(self.top_level_names()).collect();
        names.extend(self.scopes.iter().flat_map(|scope| scope.variables.keys()).map(|name| name.as_str()));
        for class in self.enclosing_classes().flat_map(|it| self.known.lineage(it)).map(|it| self.known.class(it)) {
            names.extend(class.fields.iter().map(|it| &it.name).chain(class.statics.keys()).map(|it| it.as_str()));
        }
        names
    }

    /// The type with the host's classes in place of their names.
    pub(super) fn hosted(&self, ty: &Type) -> Type {
        ty.map(&|part| self.environment.resolved(part))
    }

    /// Whether the types that the host declares count. They do not where the tree is to run.
    pub(super) fn has_host_types(&self) -> bool {
        self.is_checking || self.cursor.is_some()
    }

    pub(super) fn host_type_of(&self, name: &str) -> Option<Type> {
        self.has_host_types().then(|| self.environment.type_of(name))?
    }

    pub(super) fn lines(&self, class: &'static NativeClass, role: Role, name: &str) -> &'static [library::Line] {
        library::lines_with(class, role, name, self.has_host_types())
    }

    /// Whether an expression names a variable that holds what its declaration says.
    pub(super) fn is_declared_place(&self, kind: &ExpressionKind) -> bool {
        match kind {
            ExpressionKind::Variable(id) => {
                self.tree[*id].is_typed || self.tree[*id].origin != Origin::Local && self.is_java()
            }
            ExpressionKind::Field(_, field) => field.occurrence.is_some(),
            _ => false,
        }
    }
}

impl Type {
    /// The type that a value is seen to have. What a collection holds is not looked at.
    pub fn of_value(value: &Value) -> Type {
        use super::types::Primitive;
        match value {
            Value::Bool(_) => Type::BOOLEAN,
            Value::Int(int) if i32::try_from(*int).is_ok() => Type::INT,
            Value::Int(_) | Value::Long(_) => Type::Primitive(Primitive::Long),
            Value::Float(_) => Type::Primitive(Primitive::Float),
            Value::Double(_) => Type::Primitive(Primitive::Double),
            Value::Char(_) => Type::Primitive(Primitive::Char),
            Value::Str(_) => Type::string(),
            Value::Native(handle)
                if (value.fields().is_none() || handle.body().is_hosts()) && library::is_java(handle.class) =>
            {
                Type::of(ClassRef::Native(class_of(value)))
            }
            _ => Type::Dynamic,
        }
    }
}
