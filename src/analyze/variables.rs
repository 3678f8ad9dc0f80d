//! Declaring and using variables, and deciding where each lives.

use arcstr::ArcStr;
use foldhash::HashMap;

use super::declarations::{Change, Global};
use super::tree::{
    BodyId, BodyKind, Captured, ExpressionId, ExpressionKind, Origin, StatementKind, Storage, Variable, VariableId,
};
use super::types::Type;
use super::{Analyzer, Exposure, GlobalId, Result, error};
use crate::source::Span;
use crate::syntax::ast::{self, LinkKind, Name};
use crate::value::{Conversion, Effects, Value};

#[derive(Default)]
pub struct Variables {
    uses: Vec<Uses>,
    /// The top-level variables that the top-level code has got to.
    top_level: HashMap<ArcStr, VariableId>,
    /// Those that it has not. Functions see them already.
    ahead: HashMap<ArcStr, VariableId>,
    by_global: HashMap<GlobalId, VariableId>,
}

/// What has been seen of one variable.
#[derive(Clone, Default)]
pub struct Uses {
    /// Where it is first captured.
    captured: Option<Span>,
    /// Whether a named function or a class uses it. Only for a top-level variable.
    is_shared: bool,
    is_initializing: bool,
    /// Where it is first assigned when it may already have a value, so that Java would not call it effectively final.
    changed: Option<Span>,
    pub is_final: bool,
    /// Whether a pattern declares it.
    pub is_binding: bool,
    /// Whether `name(...)` more likely means it than a library function of the same name.
    pub may_be_function: bool,
    /// Its value, if Java takes it for a constant.
    pub constant: Option<Value>,
    /// For the variable of a `catch`, the checked exceptions that it can hold.
    pub caught: Option<Vec<Type>>,
}

impl Analyzer<'_> {
    pub(super) fn uses(&mut self, id: VariableId) -> &mut Uses {
        &mut self.variables.uses[id.0 as usize]
    }

    pub(super) fn seen(&self, id: VariableId) -> &Uses {
        &self.variables.uses[id.0 as usize]
    }

    /// A local variable that no scope holds.
    pub(super) fn hidden_variable(&mut self, ty: Type) -> VariableId {
        self.tree.variables.push(Variable { ty, owner: self.open.id, ..Variable::default() });
        self.variables.uses.push(Uses::default());
        VariableId(self.tree.variables.len() as u32 - 1)
    }

    fn new_variable(&mut self, name: &Name, ty: Type, is_typed: bool) -> VariableId {
        let primitive = ty.primitive().filter(|_| is_typed).map(|it| self.stored(it));
        let id = self.hidden_variable(ty);
        let variable = &mut self.tree[id];
        (variable.name, variable.span) = (name.text.clone(), Some(name.span));
        (variable.is_typed, variable.primitive) = (is_typed, primitive);
        id
    }

    /// Declares a local variable in the innermost scope.
    pub(super) fn declare(&mut self, name: &Name, ty: Type, is_typed: bool) -> VariableId {
        if self.is_java() && name.text != "_" {
            let mut own = self.scopes.iter().rev().take_while(|scope| scope.class.is_none());
            let earlier =
                own.find_map(|scope| scope.variables.get(&name.text)).filter(|it| !self.seen(**it).is_binding);
            if let Some(earlier) = earlier.and_then(|it| self.tree[*it].span) {
                let twice = error(format!("`{}` is already declared", name.text), name.span, "choose another name");
                self.refuse(twice.label(earlier, "the first one is still in scope"));
            }
        }
        let id = self.new_variable(name, ty, is_typed);
        match self.scopes.last_mut() {
            Some(scope) => scope.variables.insert(name.text.clone(), id),
            None => self.variables.top_level.insert(name.text.clone(), id),
        };
        id
    }

    /// Makes the top-level variables known to the functions, which may stand before them.
    pub(super) fn hoist_variables(&mut self, statements: &[ast::Statement]) {
        for statement in statements {
            let ast::StatementKind::Variables(declaration) = &statement.kind else { continue };
            for variable in &declaration.variables {
                if self.top_level_variable(&variable.name.text).is_none() {
                    let ty = self.declared(variable.declared_type.as_ref());
                    let id = self.new_variable(&variable.name, ty, variable.declared_type.is_some());
                    self.tree[id].origin = Origin::TopLevel;
                    self.uses(id).may_be_function = variable.value.as_ref().is_some_and(is_function);
                    self.variables.ahead.entry(variable.name.text.clone()).or_insert(id);
                }
            }
        }
    }

    /// A top-level variable of this or an earlier input that the open body can see.
    pub(super) fn top_level_variable(&mut self, name: &str) -> Option<VariableId> {
        if !self.is_main_unit() {
            return None;
        }
        let ahead = || self.variables.ahead.get(name).filter(|_| !self.open.is_top_level);
        let own = self.variables.top_level.get(name).or_else(ahead).copied();
        own.or_else(|| self.unit().variables.get(name).copied().map(|global| self.variable_of(global)))
    }

    pub(super) fn top_level_names(&self) -> impl Iterator<Item = &str> {
        let ahead = self.variables.ahead.keys().filter(|_| !self.open.is_top_level);
        self.variables.top_level.keys().chain(ahead).chain(self.unit().variables.keys()).map(ArcStr::as_str)
    }

    /// The variable that stands in this tree for a static field, or for a variable of an earlier input.
    pub(super) fn variable_of(&mut self, global: GlobalId) -> VariableId {
        if let Some(id) = self.variables.by_global.get(&global) {
            return *id;
        }
        let Global { name, ty, is_typed, origin, modifiers, constant, may_be_function } =
            self.known.global(global).clone();
        let id = self.new_variable(&Name { text: name, span: Span::NONE }, ty, is_typed);
        let variable = &mut self.tree[id];
        (variable.origin, variable.global, variable.owner) = (origin, Some(global), BodyId::TOP_LEVEL);
        *self.uses(id) = Uses { is_final: modifiers.is_final, constant, may_be_function, ..Uses::default() };
        self.variables.by_global.insert(global, id);
        id
    }

    /// A variable that the host passes to each run.
    pub(super) fn declare_input(&mut self, name: &str) -> VariableId {
        let ty = self.host_type_of(name);
        let id = self.declare(&Name { text: name.into(), span: Span::NONE }, ty.unwrap_or_default(), false);
        self.tree[id].origin = Origin::TopLevel;
        id
    }

    /// `Type name = value`. `written` is the type, unless it is `var`.
    pub(super) fn variable_declaration(
        &mut self,
        name: &Name,
        written: Option<Type>,
        value: Option<&ast::Expression>,
        is_final: bool,
    ) -> VariableId {
        let (ty, is_typed) = (written.clone().unwrap_or_default(), written.is_some());
        // As in JShell, a top-level name may be declared again. It stays the same variable.
        let earlier = self.scopes.is_empty().then(|| self.top_level_variable(&name.text)).flatten();
        let earlier = earlier.filter(|id| self.tree[*id].origin == Origin::TopLevel);
        let id = match earlier {
            Some(id) => id,
            None if self.scopes.is_empty()
                && let Some(id) = self.variables.ahead.remove(&name.text) =>
            {
                self.variables.top_level.insert(name.text.clone(), id);
                id
            }
            None => self.declare(name, ty.clone(), is_typed),
        };
        let uses = self.uses(id);
        (uses.may_be_function, uses.is_initializing) = (value.is_some_and(is_function), earlier.is_none());
        let first = self.initial_value(id, name, written, value);
        let constant = self.constant_value(first).filter(|_| is_final && value.is_some());
        let is_final = is_final && self.tree[id].origin == Origin::Local;
        let uses = self.uses(id);
        (uses.is_initializing, uses.is_final, uses.constant) = (false, is_final, constant);
        if earlier.is_some() {
            (self.tree[id].primitive, self.tree[id].is_assigned) = (None, true);
            let place = self.add(ExpressionKind::Variable(id), ty, name.span);
            let kind = ExpressionKind::Assign { place, value: first, conversion: Conversion::Assign, gives_old: false };
            let assignment = self.add(kind, Type::Dynamic, name.span);
            self.emit(StatementKind::Expression(assignment), name.span);
        } else {
            self.emit(StatementKind::Declare(id, first), name.span);
        }
        if value.is_none() && self.tree[id].origin == Origin::Local {
            self.open.flow.declare_blank(id);
        }
        id
    }

    /// Also settles the variable's type, which `var` takes from the value.
    fn initial_value(
        &mut self,
        id: VariableId,
        name: &Name,
        written: Option<Type>,
        value: Option<&ast::Expression>,
    ) -> ExpressionId {
        let first = match value {
            Some(ast::Expression { kind: ast::ExpressionKind::Lambda(lambda), span }) => {
                let ty = written.as_ref().map_or(Type::Dynamic, |it| self.lambda_type(it));
                self.lambda(lambda, Some(id), &ty, *span)
            }
            Some(value) => self.expression(value, written.as_ref().unwrap_or(&Type::Void)),
            None => {
                let ty = written.clone().unwrap_or_default();
                self.constant(ty.primitive().map(|it| self.stored(it).value(0)), ty, Span::NONE)
            }
        };
        (self.tree[id].ty, self.tree[id].is_typed) = match &written {
            Some(ty) => (ty.clone(), true),
            None => (self.inferred_type(name, first, value), false),
        };
        if let (Some(ty), Some(value)) = (written, value) {
            self.require_same_arguments(first, &ty);
            self.store(first, &ty, value.span);
        } else if self.is_java() {
            self.tree[id].primitive = self.tree[id].ty.primitive().map(|it| self.stored(it));
        }
        first
    }

    fn inferred_type(&mut self, name: &Name, first: ExpressionId, value: Option<&ast::Expression>) -> Type {
        let ty = self.ty(first);
        if value.is_none_or(is_function) || ty == Type::Null {
            let unknown = error(format!("`var` cannot tell the type of `{}`", name.text), name.span, "declared here");
            self.not_java(unknown.help("write the type in place of `var`"));
        }
        self.require_value(first);
        if matches!(ty, Type::Null | Type::Void) { Type::Dynamic } else { ty }
    }

    pub(super) fn read_variable(&mut self, id: VariableId, span: Span) -> Result<ExpressionId> {
        let Variable { ref name, ref ty, origin, owner, .. } = self.tree[id];
        if let (Some(constant), Origin::Static(_)) = (&self.seen(id).constant, origin) {
            return Ok(self.constant(constant.clone(), ty.clone(), span));
        }
        if self.seen(id).is_initializing && owner == self.open.id {
            return Err(error(format!("`{name}` is used before it has a value"), span, "in its own initializer"));
        }
        if self.is_java() && self.seen(id).is_initializing && origin == Origin::Local {
            let early = error(format!("`{name}` has no value yet when this lambda is made"), span, "read here");
            self.refuse(early.help("for recursion, write a method"));
            return Ok(self.variable(id, span));
        }
        if self.is_java() && self.open.flow.may_be_blank(id) {
            let blank = error(format!("`{name}` may have no value yet"), span, "read here");
            self.refuse(blank.help("give it a value where it is declared"));
        }
        Ok(self.variable(id, span))
    }

    /// The variable, as a value or as a place.
    pub(super) fn variable(&mut self, id: VariableId, span: Span) -> ExpressionId {
        match self.tree[id].origin {
            Origin::Static(_) => self.note_effects(Effects::Reads),
            Origin::TopLevel if !self.open.is_top_level || self.exposure == Exposure::Session => {
                self.uses(id).is_shared = true;
            }
            _ if self.tree[id].owner == self.open.id => {}
            _ => self.reach(Captured::Variable(id), span),
        }
        self.add(ExpressionKind::Variable(id), self.tree[id].ty.clone(), span)
    }

    /// Notes an assignment. With `is_compound`, it reads the variable first.
    pub(super) fn note_assignment(&mut self, id: VariableId, is_compound: bool, span: Span) -> Result<()> {
        let Variable { ref name, origin, owner, .. } = self.tree[id];
        let is_final = error(format!("`{name}` is final"), span, "assigned here");
        if self.seen(id).constant.is_some() && origin != Origin::Local {
            if origin != Origin::TopLevel {
                return Err(is_final);
            }
            self.uses(id).constant = None;
        }
        let is_own = owner == self.open.id && origin == Origin::Local;
        let is_first = is_own && !is_compound && self.open.flow.is_first_assignment(id);
        if self.seen(id).is_final && !is_first && !(origin != Origin::Local && self.open.is_initializer) {
            self.not_java(is_final);
        }
        if !is_first {
            self.uses(id).changed.get_or_insert(span);
        }
        if !is_own {
            self.note_effects(Effects::Writes);
        }
        self.open.flow.assign(id);
        self.tree[id].is_assigned = true;
        Ok(())
    }

    /// Notes that `body` takes a variable from the code around it.
    pub(super) fn note_capture(&mut self, id: VariableId, body: BodyId, span: Span) {
        self.uses(id).captured.get_or_insert(span);
        let is_outermost =
            self.tree[body].kind != BodyKind::Lambda || self.tree[body].parent == Some(self.tree[id].owner);
        if self.seen(id).is_initializing && is_outermost && self.tree[body].own_name != Some(id) {
            // It is captured before it has its value, so the value counts as assigned later.
            self.tree[id].is_assigned = true;
        }
    }

    /// Decides where each variable lives, now that all its uses are known.
    pub(super) fn settle_variables(&mut self) {
        for id in (0..self.tree.variables.len() as u32).map(VariableId) {
            let Variable { origin, is_assigned, .. } = self.tree[id];
            let Uses { captured, is_shared, changed, .. } = *self.seen(id);
            let is_shared = is_shared || self.exposure == Exposure::Kept;
            self.tree[id].storage = match origin {
                Origin::Static(_) => Storage::Global,
                Origin::TopLevel if self.exposure == Exposure::Session => Storage::Global,
                Origin::TopLevel if is_assigned && (captured.is_some() || is_shared) => Storage::Global,
                Origin::TopLevel if is_shared => Storage::Published,
                _ if is_assigned && captured.is_some() => Storage::Cell,
                _ if is_assigned => Storage::Register,
                _ => Storage::Plain,
            };
            if origin == Origin::TopLevel && self.variables.ahead.get(&self.tree[id].name) != Some(&id) {
                self.publish(id);
            }
            if origin != Origin::Local && matches!(self.tree[id].storage, Storage::Global | Storage::Published) {
                // A function may run before the declaration does, and a later input may declare it again.
                self.tree[id].primitive = self.tree[id].primitive.filter(|_| origin != Origin::TopLevel);
            }
            if let (Origin::Local, Some(captured), Some(changed)) = (origin, captured, changed) {
                self.not_java(super::advice::changes_when_captured(&self.tree[id].name, captured, changed));
            }
        }
    }

    /// Gives a top-level variable its global, if it needs one.
    fn publish(&mut self, id: VariableId) {
        let Variable { ref name, ref ty, is_typed, storage, global, origin, .. } = self.tree[id];
        let is_declared = global.is_some() || self.variables.top_level.get(name) == Some(&id);
        if !matches!(storage, Storage::Global | Storage::Published) || !is_declared {
            return;
        }
        let (name, may_be_function) = (name.clone(), self.seen(id).may_be_function);
        let now = Global { name: name.clone(), ty: ty.clone(), is_typed, origin, may_be_function, ..Global::default() };
        if let Some(global) = global {
            let earlier = std::mem::replace(&mut self.known.globals[global as usize], now);
            return self.known.changes.push(Change::Global(global, Box::new(earlier)));
        }
        let global = self.known.new_global(now);
        self.tree[id].global = Some(global);
        self.known.units[0].variables.insert(name.clone(), global);
        self.known.changes.push(Change::Variable(name));
    }
}

pub fn is_function(expression: &ast::Expression) -> bool {
    match &expression.kind {
        ast::ExpressionKind::Chain { links, .. } => {
            matches!(links.last(), Some(ast::Link { kind: LinkKind::MethodReference(_), .. }))
        }
        kind => matches!(kind, ast::ExpressionKind::Lambda(_)),
    }
}
