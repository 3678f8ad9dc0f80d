//! Declaring, reading, assigning and capturing variables.

use arcstr::ArcStr;

use super::body::BodyKind;
use super::declarations::{Origin, Variable, VariableId};
use super::facts::{Captor, Storage, Uses};
use super::types::{Declared, Typed};
use super::{Compiler, Result, error};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, ExpressionKind, LinkKind, Name};
use crate::value::{Primitive, Value};
use crate::vm::FieldSite;
use crate::vm::bytecode::{Bank, Conversion, Index, Instruction, Operand, Operands, Register};

impl Compiler<'_> {
    /// A variable that no scope holds yet.
    pub fn new_variable(&mut self, name: &ArcStr, declared: Declared, origin: Origin) -> VariableId {
        let id = self.known.variables.len();
        let storage = self.facts.storage(id, origin, self.exposure);
        let global = matches!(storage, Storage::Global | Storage::Published).then(|| self.known.new_global());
        self.known.variables.push(Variable::new(name.clone(), declared, origin, storage, global));
        id
    }

    pub fn declare(&mut self, name: &ArcStr, declared: Declared, origin: Origin) -> VariableId {
        let id = self.new_variable(name, declared, origin);
        self.known.scope().variables.insert(name.clone(), id);
        id
    }

    /// Declares a local variable that takes over a register, and converts the value there.
    pub fn declare_in(&mut self, register: Register, name: &Name, declared: Declared) -> Result<VariableId> {
        let id = self.declare(&name.text, declared, Origin::Local);
        let mark = self.body.top;
        let value = self.coerce(Operand::register(register).into(), declared, Conversion::Assign, name.span)?;
        self.body.store(register, value, mark);
        self.body.top = mark;
        self.bind(id, Operand::register(register));
        Ok(id)
    }

    /// Declares the variable of a pattern, with the value that is tested.
    pub fn declare_binding(&mut self, name: &Name, declared: Declared, value: Operand) -> Result<()> {
        let to = self.body.bindings;
        self.body.bindings += 1;
        self.facts.need_bindings(self.body.number, self.body.bindings);
        self.body.emit(Instruction::Move { to, value }, name.span);
        self.declare_in(to, name, if declared == Declared::Boxed { declared } else { Declared::Any }).map(drop)
    }

    /// Gives a new variable its first value: an argument, or a register that it takes over.
    pub fn bind(&mut self, id: VariableId, mut value: Operand) {
        let Variable { storage, global, .. } = self.known.variables[id];
        if let Some(global) = global {
            self.body.emit(Instruction::SetGlobal { global, value }, Span::NONE);
        }
        if matches!(storage, Storage::Register | Storage::Cell) && value.bank() != Bank::Register {
            value = self.body.push_copy(value);
        }
        if let (Storage::Cell, Some(to)) = (storage, value.as_register()) {
            self.body.emit(Instruction::NewCell { to, value }, Span::NONE);
        }
        self.body.holdings.insert(id, value);
    }

    /// `Type name = value`.
    pub fn variable_declaration(
        &mut self,
        name: &Name,
        written: Option<&ast::Type>,
        value: Option<&ast::Expression>,
    ) -> Result<VariableId> {
        let declared = self.declared(written);
        let origin = if self.known.scopes.is_empty() { Origin::TopLevel } else { Origin::Local };
        let mark = self.body.top;
        // As in JShell, a top-level name may be declared again. It stays the same variable.
        let earlier = self.known.top_level.variables.get(&name.text).copied();
        let earlier = earlier.filter(|id| origin == Origin::TopLevel && self.known.variables[*id].origin == origin);
        let id = earlier.unwrap_or_else(|| self.declare(&name.text, declared, origin));
        self.known.variables[id].may_be_function = value.is_some_and(is_function);
        if earlier.is_some() {
            let value = self.initial_value(id, written.map(|_| declared), value)?;
            self.write_variable(id, value, mark, name.span)?;
            self.body.top = mark;
            return Ok(id);
        }
        let Variable { storage, global, .. } = self.known.variables[id];
        let to = self.body.allocate();
        let own = Operand::register(to);
        self.body.holdings.insert(id, own);
        if storage == Storage::Cell {
            let value = self.body.constant(Value::Null);
            self.body.emit(Instruction::NewCell { to, value }, name.span);
        }
        self.known.variables[id].is_initializing = true;
        let mut value = self.initial_value(id, written.map(|_| declared), value)?;
        self.known.variables[id].is_initializing = false;
        match storage {
            Storage::Cell => _ = self.body.emit(Instruction::SetCell { cell: own, value }, name.span),
            Storage::Global => {}
            _ => {
                self.body.store(to, value, to + 1);
                value = own;
            }
        }
        if let Some(global) = global {
            self.body.emit(Instruction::SetGlobal { global, value }, name.span);
        }
        self.body.top = if storage == Storage::Global { to } else { to + 1 };
        Ok(id)
    }

    /// Also settles the variable's type, which `var` takes from the value.
    fn initial_value(
        &mut self,
        id: VariableId,
        written: Option<Declared>,
        value: Option<&ast::Expression>,
    ) -> Result<Operand> {
        let declared = written.unwrap_or_default();
        let (value, span) = match value {
            None => (self.body.constant(declared.primitive().map(|primitive| primitive.value(0))).into(), Span::NONE),
            Some(ast::Expression { kind: ExpressionKind::Lambda(lambda), span }) => {
                (self.lambda(lambda, Some(id), *span)?, *span)
            }
            Some(expression) => {
                self.expect_elements(expression, declared);
                (self.expression(expression)?, expression.span)
            }
        };
        self.known.variables[id].declared = written.unwrap_or(match value.declared {
            Declared::Primitive(primitive @ (Primitive::Double | Primitive::Char)) => Declared::Inferred(primitive),
            class @ Declared::Class(_) => class,
            _ => Declared::Any,
        });
        self.coerce(value, declared, Conversion::Assign, span)
    }

    pub fn read_variable(&mut self, id: VariableId, span: Span) -> Result<Typed> {
        let Variable { declared, storage, is_initializing, ref constant, ref name, .. } = self.known.variables[id];
        if let Some(constant) = constant {
            return Ok(Typed { operand: self.body.constant(constant), declared });
        }
        if is_initializing && self.body.holdings.get(&id).is_some_and(|held| held.bank() == Bank::Register) {
            return Err(error(format!("`{name}` is used before it has a value"), span, "in its own initializer"));
        }
        let mark = self.body.top;
        let operand = match self.global_of(id, span) {
            Some(global) => self.body.produce(mark, span, |to| Instruction::GetGlobal { to, global }),
            None if storage == Storage::Cell => {
                let cell = self.holder(id, span)?;
                self.body.produce(mark, span, |to| Instruction::GetCell { to, cell })
            }
            None => self.holder(id, span)?,
        };
        Ok(Typed { operand, declared })
    }

    /// Assigns a value that is converted already, and says where it now is. The registers from `mark` on are its own.
    pub fn write_variable(&mut self, id: VariableId, value: Operand, mark: Register, span: Span) -> Result<Operand> {
        if self.known.variables[id].constant.is_some() {
            return Err(error(format!("`{}` is final", self.known.variables[id].name), span, "assigned here"));
        }
        self.note(id, |uses| uses.is_assigned = true);
        if let Some(global) = self.global_of(id, span) {
            self.body.emit(Instruction::SetGlobal { global, value }, span);
            return Ok(value);
        }
        let holder = self.holder(id, span)?;
        match holder.as_register() {
            Some(to) if self.known.variables[id].storage != Storage::Cell => {
                self.body.store(to, value, mark);
                Ok(holder)
            }
            _ => {
                self.body.emit(Instruction::SetCell { cell: holder, value }, span);
                Ok(value)
            }
        }
    }

    /// The global through which this code reaches a variable, if it does.
    fn global_of(&mut self, id: VariableId, span: Span) -> Option<u32> {
        let Variable { origin, storage, global, .. } = self.known.variables[id];
        match origin {
            Origin::Static(class) => self.initialize_from_outside(class, span),
            Origin::TopLevel if !self.body.is_top_level => {
                self.note(id, |uses| uses.is_shared = true);
                // Without a global, this pass is stale.
                return global.or(Some(0));
            }
            _ => {}
        }
        global.filter(|_| storage == Storage::Global)
    }

    /// Where this routine has a variable, or its cell. A variable from outside is captured.
    pub fn holder(&mut self, id: VariableId, span: Span) -> Result<Operand> {
        if let Some(&held) = self.body.holdings.get(&id) {
            if self.known.variables[id].is_initializing && held.bank() == Bank::Register {
                // It is captured before it has its value, so the value counts as assigned later.
                self.note(id, |uses| uses.is_assigned = true);
            }
            return Ok(held);
        }
        self.note(id, |uses| uses.is_captured = true);
        let mark = self.body.top;
        let position = match self.body.kind {
            BodyKind::Lambda(Some(own)) if own == id && self.known.variables[id].storage != Storage::Cell => {
                return Ok(self.body.produce(mark, span, |to| Instruction::OwnFunction { to }));
            }
            BodyKind::Lambda(_) => {
                self.body.captures.push(id);
                self.body.captures.len() as u32 - 1
            }
            BodyKind::LocalFunction(function) => self.facts.capture(Captor::Function(function), id),
            BodyKind::Method(class) if let Some(&this) = self.body.holdings.get(&self.class(class).this) => {
                return self.kept_by(class, this, id, mark, span);
            }
            _ => return Err(self.out_of_reach(id, span)),
        };
        let capture = Operand::new(Bank::Capture, position);
        self.body.holdings.insert(id, capture);
        Ok(capture)
    }

    /// Reads a variable that `object` keeps. An inner class keeps its outer instance alone, and asks that for the rest.
    fn kept_by(
        &mut self,
        class: Index,
        object: Operand,
        id: VariableId,
        mark: Register,
        span: Span,
    ) -> Result<Operand> {
        let (mut class, mut object) = (class, object);
        while self.class(class).may_capture {
            let outer = self.class(class).member_of.filter(|outer| self.class(*outer).this != id);
            let kept = outer.map_or(id, |outer| self.class(outer).this);
            self.facts.capture(Captor::Class(class), kept);
            let field = Box::new(captured_field(kept));
            object = self.body.produce(mark, span, |to| Instruction::GetField { to, object, field });
            let Some(outer) = outer else { return Ok(object) };
            class = outer;
        }
        Err(self.out_of_reach(id, span))
    }

    /// Puts these variables, or their cells, in new registers.
    pub fn push_holders(&mut self, variables: &[VariableId], span: Span) -> Result<Operands> {
        let first = self.body.top;
        for id in variables {
            let mark = self.body.top;
            let holder = self.holder(*id, span)?;
            self.body.push(holder, mark);
        }
        Ok(self.body.since(first))
    }

    fn note(&mut self, id: VariableId, change: impl FnOnce(&mut Uses)) {
        change(self.facts.uses(id));
        let variable = &self.known.variables[id];
        self.facts.is_stale |= self.facts.storage(id, variable.origin, self.exposure) != variable.storage;
    }

    fn out_of_reach(&self, id: VariableId, span: Span) -> Diagnostic {
        match self.known.variables[id].name.as_str() {
            "this" => error("there is no `this` in static code", span, "this needs an instance")
                .help("make the member `static`, or create an instance with `new` and use that"),
            name => error(format!("`{name}` is out of reach here"), span, "this needs it")
                .help("static code, records and enums cannot use the local variables around them; nothing can before their declaration"),
        }
    }
}

/// The hidden field in which an instance keeps a variable that its class uses.
pub fn captured_field(id: VariableId) -> FieldSite {
    FieldSite::new(&format!("${id}"))
}

fn is_function(expression: &ast::Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Chain { links, .. } => {
            matches!(links.last(), Some(ast::Link { kind: LinkKind::MethodReference(_), .. }))
        }
        kind => matches!(kind, ExpressionKind::Lambda(_)),
    }
}
