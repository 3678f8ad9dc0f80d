//! Declaring, reading, assigning and capturing variables.

use super::Compiler;
use crate::analyze::ClassId;
use crate::analyze::tree::{
    BodyId, BodyKind, Captured, ExpressionId, ExpressionKind, Origin, Storage, Variable, VariableId,
};
use crate::source::Span;
use crate::value::Value;
use crate::vm::FieldSite;
use crate::vm::bytecode::{Instruction, Operand, Register};

impl Compiler<'_> {
    /// Gives a new variable its first value: an input of the routine, or a register that it takes over.
    pub fn bind(&mut self, id: VariableId, mut value: Operand) {
        let Variable { storage, global, .. } = self.tree[id];
        if let Some(global) = global {
            self.body.emit(Instruction::SetGlobal { global, value }, Span::NONE);
        }
        if matches!(storage, Storage::Register | Storage::Cell) && value.as_register().is_none() {
            value = self.body.push_copy(value);
        }
        if let (Storage::Cell, Some(to)) = (storage, value.as_register()) {
            self.body.holds_objects = true;
            self.body.emit(Instruction::NewCell { to, value }, Span::NONE);
        }
        self.body.scope.holdings.insert(Captured::Variable(id), value);
    }

    pub fn declare(&mut self, id: VariableId, value: ExpressionId, span: Span) {
        let mark = self.body.top;
        if self.tree[id].storage == Storage::Cell {
            // A lambda in the value may capture the cell.
            let null = self.body.constant(Value::Null);
            self.bind(id, null);
            let value = self.expression(value).operand;
            self.body.emit(Instruction::SetCell { cell: Operand::register(mark), value }, span);
            self.body.top = mark + 1;
            return;
        }
        if let Some((interface, to)) = self.adopted_parameter(value) {
            self.body.emit(Instruction::Adopt { to, value: Operand::register(to), interface }, span);
            return self.bind(id, Operand::register(to));
        }
        let mut value = self.expression(value).operand;
        let is_global = self.tree[id].storage == Storage::Global;
        if !is_global && (value.as_register().is_some() || self.tree[id].ty.primitive().is_some()) {
            value = self.body.push(value, mark);
        }
        self.bind(id, value);
        if is_global {
            self.body.top = mark;
        }
    }

    /// A parameter of a functional interface is declared from a hidden one. If that has a register, it can take that over.
    fn adopted_parameter(&self, value: ExpressionId) -> Option<(ClassId, Register)> {
        let ExpressionKind::Adopt(interface, given) = self.tree[value].kind else { return None };
        let ExpressionKind::Variable(hidden) = self.tree[given].kind else { return None };
        let register = self.at_hand(given)?.as_register().filter(|it| *it >= self.body.scope.first_register)?;
        let is_parameter = self.tree[self.body.id].parameters.iter().any(|it| it.variable == hidden);
        (is_parameter && self.tree[hidden].span.is_none()).then_some((interface, register))
    }

    /// Gives the variable of a pattern its value. It has had its register since the routine began.
    pub fn bind_pattern(&mut self, id: VariableId, value: ExpressionId) {
        let mark = self.body.top;
        let value = self.expression(value).operand;
        if let Some(to) = self.body.scope.holdings.get(&Captured::Variable(id)).and_then(|it| it.as_register()) {
            self.body.store(to, value, mark);
            self.bind(id, Operand::register(to));
        }
        self.body.top = mark;
    }

    pub fn read_variable(&mut self, id: VariableId, span: Span) -> Operand {
        let mark = self.body.top;
        if let Some((_, copy)) = self.body.scope.globals.iter().find(|(global, _)| *global == id) {
            return *copy;
        } else if let Some(global) = self.global_of(id, span) {
            return self.body.produce(mark, span, |to| Instruction::GetGlobal { to, global });
        }
        let holder = self.holder(Captured::Variable(id), span);
        match self.tree[id].storage {
            Storage::Cell => self.body.produce(mark, span, |to| Instruction::GetCell { to, cell: holder }),
            _ => holder,
        }
    }

    /// Assigns a value, and says where it now is. The registers from `mark` on are its own.
    pub fn write_variable(&mut self, id: VariableId, value: Operand, mark: Register, span: Span) -> Operand {
        if let Some(global) = self.global_of(id, span) {
            self.body.emit(Instruction::SetGlobal { global, value }, span);
            return value;
        }
        let holder = self.holder(Captured::Variable(id), span);
        match holder.as_register() {
            Some(to) if self.tree[id].storage != Storage::Cell => {
                self.body.store(to, value, mark);
                holder
            }
            _ => {
                self.body.emit(Instruction::SetCell { cell: holder, value }, span);
                value
            }
        }
    }

    /// The global through which this code reaches a variable, if it does.
    fn global_of(&mut self, id: VariableId, span: Span) -> Option<u32> {
        if let Origin::Static(class) = self.tree[id].origin
            && !self.has_started(class)
        {
            self.initialize(class, span);
        }
        self.tree.global_for(id, self.body.id)
    }

    /// A class's own code runs only after a constructor or a static method has started its initializer.
    pub fn has_started(&self, class: ClassId) -> bool {
        let mut around = std::iter::successors(Some(self.body.id), |it| self.tree[*it].parent);
        let own = around.find_map(|it| self.known.function(self.tree[it].function?).class);
        own == Some(class) && !self.known.class(class).header.is_interface
    }

    /// Gives the variables of a body's patterns their registers.
    pub fn allocate_bindings(&mut self, body: BodyId) {
        for variable in &self.tree[body].bindings {
            let register = Operand::register(self.body.allocate());
            self.body.scope.holdings.insert(Captured::Variable(*variable), register);
        }
    }

    /// Runs the class's static initializer if it has not started yet.
    pub fn initialize(&mut self, class: ClassId, span: Span) {
        if let Some((state, function)) = self.known.class(class).static_initializer {
            self.body.emit(Instruction::Initialize { state, group: self.known.function(function).group }, span);
        }
    }

    /// Where this routine has a variable or its cell, or an enclosing instance.
    pub fn holder(&mut self, wanted: Captured, span: Span) -> Operand {
        let (mark, body) = (self.body.top, &self.tree[self.body.id]);
        if let Some(held) = self.body.scope.holdings.get(&wanted) {
            return *held;
        } else if body.own_name.map(Captured::Variable) == Some(wanted) {
            return self.body.produce(mark, span, |to| Instruction::OwnFunction { to });
        }
        self.body.holds_objects = true;
        // An inner class keeps its outer instance alone, and asks that for the rest.
        let mut class = if let BodyKind::Method(class) = body.kind { Some(class) } else { None };
        let mut object = class.and_then(|class| self.body.scope.holdings.get(&Captured::This(class)).copied());
        while let Some((inner, within)) = class.zip(object) {
            class = self.known.class(inner).member_of.filter(|outer| Captured::This(*outer) != wanted);
            let field = Box::new(FieldSite::captured(class.map_or(wanted, Captured::This)));
            object = Some(self.body.produce(mark, span, |to| Instruction::GetField { to, object: within, field }));
        }
        object.unwrap_or_else(|| {
            self.refusal.get_or_insert_with(|| self.tree.out_of_reach(wanted, span));
            self.body.constant(Value::Null)
        })
    }

    /// What this routine hands to a class or a function that captures something.
    pub fn provided(&mut self, captured: Captured, span: Span) -> Operand {
        self.holder(self.known.provider(self.tree, self.body.id, captured), span)
    }

    /// What an instance of a class keeps, for itself and for those above it.
    pub fn kept_by(&self, class: ClassId) -> Vec<Captured> {
        let mut seen = foldhash::HashSet::default();
        self.known
            .lineage(class)
            .flat_map(|it| &self.known.class(it).captures)
            .copied()
            .filter(|it| seen.insert(*it))
            .collect()
    }
}
