//! Loops.

use super::{TargetKind, binds_when_false};
use crate::analyze::flow::Flow;
use crate::analyze::tree::{BlockId, ExpressionId, ForEach, Loop, StatementKind};
use crate::analyze::types::Type;
use crate::analyze::{Analyzer, error};
use crate::source::Span;
use crate::syntax::ast::{self, Expression, Statement};
use crate::value::{Effects, Value};

impl Analyzer<'_> {
    /// Also `while`.
    pub(super) fn for_loop(
        &mut self,
        initializers: &[Statement],
        condition: Option<&Expression>,
        updates: &[Expression],
        body: &Statement,
        span: Span,
    ) {
        let analyze = |analyzer: &mut Self| {
            analyzer.statements(initializers);
            let condition = condition.map(|condition| analyzer.condition(condition));
            let exit = analyzer.exit(condition);
            let body = analyzer.loop_body(body);
            let updates = updates.iter().map(|update| analyzer.expression(update, &Type::Void)).collect();
            analyzer.open.flow = exit;
            analyzer.emit(StatementKind::Loop(Box::new(Loop { condition, body, updates, tests_first: true })), span);
        };
        if initializers.is_empty() && condition.is_some_and(binds_when_false) {
            return self.labelled(TargetKind::Breakable, span, analyze);
        }
        self.whole_loop(span, analyze);
    }

    pub(super) fn do_while(&mut self, body: &Statement, condition: &Expression, span: Span) {
        self.whole_loop(span, |analyzer| {
            let (body, condition) = (analyzer.loop_body(body), Some(analyzer.condition(condition)));
            analyzer.open.flow = analyzer.exit(condition);
            let updates = Vec::new();
            analyzer.emit(StatementKind::Loop(Box::new(Loop { condition, body, updates, tests_first: false })), span);
        });
    }

    /// What is known once a loop's condition has failed.
    fn exit(&self, condition: Option<ExpressionId>) -> Flow {
        match condition.map(|it| self.constant_value(it)) {
            None | Some(Some(Value::Bool(true))) => Flow::dead(),
            _ => self.open.flow.clone(),
        }
    }

    pub(super) fn for_each(&mut self, written: &ast::ForEach, span: Span) {
        self.whole_loop(span, |analyzer| {
            let iterable = analyzer.expression(&written.iterable, &Type::Void);
            let given = analyzer.walked_element(iterable);
            let ty = written.declared_type.as_ref().map(|it| analyzer.declared(Some(it)));
            if let Some(ty) = ty.as_ref().filter(|ty| analyzer.fit(&given, ty).is_none()) {
                let (given, ty) = (analyzer.known.a(&given), analyzer.known.a(ty));
                let misfit = error(format!("each element is {given}, not {ty}"), written.name.span, "declared here");
                analyzer.mistake(misfit.help("change the variable's type, or write `var`"));
            }
            let (exit, mut element) = (analyzer.open.flow.clone(), None);
            let body = analyzer.block(|analyzer| {
                element = Some(analyzer.bind(&written.name, ty.as_ref().unwrap_or(&given), ty.is_some()));
                let body = analyzer.loop_body(&written.body);
                analyzer.open.statements.append(&mut analyzer.tree[body]);
            });
            analyzer.open.flow = exit;
            if let Some(element) = element {
                analyzer.emit(StatementKind::ForEach(Box::new(ForEach { element, iterable, body })), span);
            }
        });
    }

    fn walked_element(&mut self, iterable: ExpressionId) -> Type {
        let (ty, span) = (self.holder_of_objects(iterable).unwrap_or(self.ty(iterable)), self.tree[iterable].span);
        self.note_effects(Effects::Reads);
        if let Some(element) = self.element_of(&ty) {
            return element;
        }
        let unwalkable = error(format!("a for-each loop cannot walk {}", self.known.a(&ty)), span, "not an `Iterable`");
        if let Some(stream) = self.known.as_named(&ty, "BaseStream") {
            self.not_java(unwalkable.help("call `.forEach(...)` on the stream, or loop over its `.toList()`"));
            return stream.argument(0);
        }
        match self.known.as_named(&ty, "Map") {
            Some(_) => self.mistake(unwalkable.help("loop over its `entrySet()`, `keySet()` or `values()`")),
            None if ty.is("String") => self.mistake(unwalkable.help("loop over its `toCharArray()`")),
            None => self.not_java(unwalkable),
        }
        Type::Dynamic
    }

    fn whole_loop(&mut self, span: Span, analyze: impl FnOnce(&mut Self)) {
        let block = self.block(|it| it.scoped(|it| it.labelled(TargetKind::Breakable, span, analyze)));
        self.emit(StatementKind::Block(block), span);
    }

    fn loop_body(&mut self, body: &Statement) -> BlockId {
        let analyze = |analyzer: &mut Self| analyzer.scoped(|it| it.statements(std::slice::from_ref(body)));
        self.block(|analyzer| analyzer.labelled(TargetKind::LoopBody, body.span, analyze))
    }
}
