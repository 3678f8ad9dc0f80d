//! What the name at an editor's cursor could stand for. The analysis notes that as it passes the name.

use arcstr::ArcStr;

use super::calls::{Arguments, Site};
use super::expressions::Subject;
use super::types::{ClassRef, Type};
use super::{Analyzer, ClassId, GroupId};
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Name};

/// A call that is being typed may lack this many arguments.
const MOST_MISSING: usize = 6;

pub struct Surroundings {
    pub qualifier: Qualifier,
    /// Whether only a type can stand there.
    pub wants_type: bool,
    /// The outermost class whose private members can be named, unless those of all can.
    pub nest: Option<Option<ClassId>>,
}

/// What stands before the name.
pub enum Qualifier {
    None(Visible),
    Value(Type),
    Type(Type),
    /// As `java.util`.
    Package(String),
    /// `case`, in a switch on this enum.
    Case(ClassRef),
}

/// What needs no prefix, apart from the library's and the host's own names.
#[derive(Default)]
pub struct Visible {
    pub variables: Vec<ArcStr>,
    pub functions: Vec<GroupId>,
    /// A type parameter has no class.
    pub types: Vec<(ArcStr, Option<ClassRef>)>,
    /// The types of the objects around the code.
    pub instances: Vec<Type>,
    /// The classes whose static members are in scope: all, or the one that is named.
    pub statics: Vec<(ClassRef, Option<ArcStr>)>,
}

impl Analyzer<'_> {
    fn is_at_cursor(&self, name: &Name) -> bool {
        self.cursor == Some(name.span) && self.surroundings.is_none()
    }

    fn note(&mut self, qualifier: Qualifier, wants_type: bool) {
        let own = self.current_class().map(|class| self.known.class(class).outermost);
        let nest = (self.is_java() && !self.units.is_one_nest).then_some(own);
        self.surroundings = Some(Surroundings { qualifier, wants_type, nest });
    }

    /// For a name without a prefix.
    pub(super) fn note_name(&mut self, name: &Name) {
        if self.is_at_cursor(name) {
            let visible = self.visible();
            self.note(Qualifier::None(visible), false);
        }
    }

    /// For `subject.name` and `subject::name`.
    pub(super) fn note_member(&mut self, subject: &Subject, name: &Name) {
        if !self.is_at_cursor(name) {
            return;
        }
        let qualifier = match subject {
            Subject::Value(id) => Qualifier::Value(self.ty(*id)),
            Subject::Variable(id, _) => Qualifier::Value(self.tree[*id].ty.clone()),
            Subject::This(class) => Qualifier::Value(self.own_type(*class)),
            Subject::Super(class, face) => {
                Qualifier::Value(face.or(self.known.class(*class).superclass).map_or_else(Type::object, Type::of))
            }
            Subject::Script => Qualifier::None(self.visible()),
            Subject::Type(ty) | Subject::TypeParameter(ty) => Qualifier::Type(ty.clone()),
            Subject::ArrayType(written) => Qualifier::Type(self.declared(Some(written))),
            Subject::Package(path) => package(path),
        };
        self.note(qualifier, false);
    }

    /// For the name of a type, or of what is imported.
    pub(super) fn note_path(&mut self, path: &[Name], wants_type: bool) {
        let Some(position) = self.cursor.and_then(|_| path.iter().position(|name| self.is_at_cursor(name))) else {
            return;
        };
        let qualifier = match &path[..position] {
            [] => Qualifier::None(self.visible()),
            outer => self.find_qualified_type(outer).map_or_else(|| package(outer), |it| Qualifier::Type(Type::of(it))),
        };
        self.note(qualifier, wants_type);
    }

    /// For `case name`, in a switch on a value of this type.
    pub(super) fn note_case(&mut self, ty: &Type, name: &Name) {
        if let Some(class) = ty.class().filter(|_| self.is_at_cursor(name) && self.known.as_named(ty, "Enum").is_some())
        {
            self.note(Qualifier::Case(class), false);
        }
    }

    /// The arguments of a call that is being typed, with `null` for as many more as it needs. Without them no overload
    /// would fit, and nothing would tell its lambdas their parameters.
    pub(super) fn finished_arguments(
        &mut self,
        site: &Site,
        accepts: impl Fn(&mut Self, usize) -> bool,
    ) -> Option<Vec<Expression>> {
        let (Some(cursor), Arguments::Written(written)) = (self.cursor, site.arguments) else { return None };
        let is_typed_in = (written.first()?.span.start..written.last()?.span.end).contains(&cursor.start);
        if !is_typed_in || accepts(self, written.len()) {
            return None;
        }
        let missing = (1..=MOST_MISSING).find(|missing| accepts(self, written.len() + missing))?;
        let null = Expression { kind: ast::ExpressionKind::Literal(ast::Literal::Null), span: Span::NONE };
        Some(written.iter().cloned().chain(std::iter::repeat_n(null, missing)).collect())
    }

    fn visible(&mut self) -> Visible {
        let mut visible = Visible::default();
        let of_script = |(name, class): (&ArcStr, &ClassId)| (name.clone(), Some(ClassRef::Script(*class)));
        visible.variables.extend(self.top_level_names().map(ArcStr::from));
        visible.functions.extend(self.unit().functions.values());
        visible.types.extend(self.unit().types.iter().map(of_script));
        for scope in &self.scopes {
            visible.variables.extend(scope.variables.keys().cloned());
            visible.functions.extend(scope.functions.values());
            visible.types.extend(scope.types.iter().map(of_script));
            visible.types.extend(scope.parameters.keys().map(|name| (name.clone(), None)));
            visible.instances.extend(scope.class.map(|class| self.own_type(class)));
            visible.instances.extend(scope.initialized.map(|id| self.tree[id].ty.clone()));
            visible.statics.extend(scope.class.map(|class| (ClassRef::Script(class), None)));
        }
        visible.statics.extend(self.imported_modules().map(|(module, only)| (module, only.cloned())));
        for import in self.unit().imports.clone() {
            // Only these bring in more than the classes that every script sees.
            let (name, class) = match import.path.split_last() {
                _ if import.path.iter().any(|name| self.cursor == Some(name.span)) => continue,
                Some((last, class)) if !import.is_wildcard => (Some(last.text.clone()), class),
                _ => (None, &import.path[..]),
            };
            if import.is_static || name.is_some() {
                visible.statics.extend(self.find_qualified_type(class).map(|class| (class, name)));
            }
        }
        visible
    }
}

fn package(path: &[Name]) -> Qualifier {
    Qualifier::Package(path.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join("."))
}
