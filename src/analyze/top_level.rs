//! A whole script: its value, and its `main`.

use std::sync::Arc;

use super::calls::{Arguments, Site};
use super::declarations::Unit;
use super::tree::{BlockId, Body, BodyId, ExpressionId, Parameter, StatementKind};
use super::types::{ClassRef, Type};
use super::units::Stage;
use super::{Analyzer, ClassId, Exposure, GroupId, Module};
use crate::library::{TypeTest, intrinsics};
use crate::source::Span;
use crate::syntax::ast::{self, Name};

impl Analyzer<'_> {
    /// Gives the modules that it has read whole.
    pub(super) fn script(&mut self, script: &ast::Script, text: Option<&str>, inputs: &[String]) -> Vec<Arc<Module>> {
        self.known.units.resize_with(self.known.units.len().max(1), Unit::default);
        self.tree.blocks.push(Vec::new());
        self.tree.bodies.push(Body::new(Default::default(), None, BlockId(0), Span::NONE));
        self.open.is_top_level = true;
        let read_whole = self.load_modules(&script.imports, text);
        self.enter_file(script);
        self.units.is_one_nest = !script.statements.iter().all(|it| matches!(it.kind, ast::StatementKind::Type(_)));
        for input in inputs {
            let parameter =
                Parameter { variable: self.declare_input(input), conversion: None, declared: TypeTest::Any };
            self.tree[BodyId::TOP_LEVEL].parameters.push(parameter);
        }
        self.hoist(&script.statements);
        self.hoist_variables(&script.statements);
        // A function whose result is inferred is read where it stands, so that the code after it knows that type.
        let is_early =
            |it: &ast::Statement| matches!(&it.kind, ast::StatementKind::Function(it) if it.return_type.is_none());
        for (position, statement) in script.statements.iter().enumerate() {
            let is_last = position + 1 == script.statements.len();
            match &statement.kind {
                _ if is_early(statement) => self.define_declaration(statement),
                ast::StatementKind::Function(_) | ast::StatementKind::Type(_) => {}
                ast::StatementKind::Expression(value) if is_last => {
                    let value = self.expression(value, &Type::Void);
                    self.emit(StatementKind::Return(Some(value)), statement.span);
                }
                ast::StatementKind::Switch(switch) if is_last => self.final_switch(switch, statement.span),
                _ => self.statement(statement),
            }
            // As in JShell, each stands alone.
            self.open.flow.is_dead = false;
        }
        if self.exposure != Exposure::Session && script.statements.iter().all(is_declaration) {
            self.call_main(&script.statements);
        }
        // These come last so that they know the type of every top-level variable.
        script.statements.iter().filter(|it| !is_early(it)).for_each(|statement| self.define_declaration(statement));
        self.advance_units(Stage::Bodies);
        self.refuse_undeclared_types();
        self.tree.blocks[0] = std::mem::take(&mut self.open.statements);
        self.settle_variables();
        self.settle_captures();
        read_whole
    }

    fn call_main(&mut self, statements: &[ast::Statement]) {
        let is_main = |group: &GroupId| (0..=1).any(|count| self.known.accepts(*group, count));
        let main = statements.iter().find_map(|statement| match &statement.kind {
            ast::StatementKind::Function(function) if function.name.text == "main" => {
                Some((self.unit().functions.get("main").copied().filter(is_main)?, None, function.name.span))
            }
            ast::StatementKind::Type(declaration) => {
                let (class, span) = (*self.unit().types.get(&declaration.name.text)?, declaration.name.span);
                let static_main = self.known.class(class).static_methods.get("main").copied().filter(is_main);
                let instance_main = self.known.class(class).methods.get("main").copied().filter(is_main);
                static_main.map(|main| (main, None, span)).or(instance_main.map(|main| (main, Some(class), span)))
            }
            _ => None,
        });
        let Some((main, instantiated, span)) = main else { return };
        let mut arguments = Vec::from_iter(instantiated.map(|class| self.main_object(class, span)));
        if self.known.accepts(main, 1) {
            arguments.push(self.intrinsic(&intrinsics::ARGUMENTS, Vec::new(), Type::Dynamic, span));
        }
        let call = self.call_node(super::tree::Callee::Function(main, None), arguments, Type::Void, Span::NONE);
        self.emit(StatementKind::Expression(call), Span::NONE);
    }

    fn main_object(&mut self, class: ClassId, span: Span) -> ExpressionId {
        let name = Name { text: self.known.class(class).simple_name.as_str().into(), span };
        let site = Site::new(&name, Arguments::Written(&[]), &Type::Void, span);
        let made = self.construct(&Type::of(ClassRef::Script(class)), None, &site);
        self.recover(made, span)
    }
}

fn is_declaration(statement: &ast::Statement) -> bool {
    use ast::StatementKind::{Function, Type, Variables};
    matches!(statement.kind, Variables(_) | Function(_) | Type(_))
}
