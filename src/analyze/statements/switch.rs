//! `switch`, as a statement and as an expression. Its cases are tested in order.

use super::TargetKind;
use crate::analyze::flow::Flow;
use crate::analyze::tree::{Case, ExpressionId, ExpressionKind, StatementKind, VariableId};
use crate::analyze::types::{ClassRef, Primitive, Type, widens};
use crate::analyze::{Analyzer, error};
use crate::library::{classes, intrinsics};
use crate::source::Span;
use crate::syntax::ast::{self, CaseBody, CaseLabel, Expression, Literal, Name, Switch};
use crate::value::arithmetic::Comparison;
use crate::value::{ClassKind, Role};

/// What becomes of the expression after a case's arrow.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Discarded,
    Yielded,
    Returned,
}

/// What the cases without a guard take.
#[derive(Default)]
struct Coverage {
    types: Vec<Type>,
    constants: foldhash::HashSet<arcstr::ArcStr>,
    /// The types of those patterns that take every value of their type, as a record pattern need not.
    whole_types: Vec<Type>,
    literals: foldhash::HashSet<String>,
    has_default: bool,
    has_patterns: bool,
}

impl Analyzer<'_> {
    pub(super) fn switch_statement(&mut self, switch: &Switch, span: Span) {
        self.labelled(TargetKind::Breakable, span, |analyzer| analyzer.switch(switch, Use::Discarded, span));
    }

    pub(in crate::analyze) fn switch_expression(&mut self, switch: &Switch, hint: &Type, span: Span) -> ExpressionId {
        let (kind, was_dead) = (TargetKind::SwitchExpression(hint.clone()), self.open.flow.is_dead);
        let (target, block) = self.target(kind, |analyzer| analyzer.switch(switch, Use::Yielded, span));
        self.open.flow.is_dead = was_dead;
        let id = self.add(ExpressionKind::Yielding(target.label, block), Type::Dynamic, span);
        self.unify_arms(id, target.values);
        id
    }

    /// A `switch` that ends a script. It gives the script's value, if the case that runs has one.
    pub(in crate::analyze) fn final_switch(&mut self, switch: &Switch, span: Span) {
        let (target, block) = self.target(TargetKind::SwitchExpression(Type::Dynamic), |analyzer| {
            analyzer.labelled(TargetKind::Breakable, span, |analyzer| analyzer.switch(switch, Use::Returned, span));
            analyzer.emit(StatementKind::Return(None), span);
        });
        let value = self.add(ExpressionKind::Yielding(target.label, block), Type::Dynamic, span);
        self.emit(StatementKind::Return(Some(value)), span);
    }

    fn switch(&mut self, switch: &Switch, value_use: Use, span: Span) {
        self.scoped(|analyzer| {
            let mut value = analyzer.expression(&switch.subject, &Type::Void);
            if let ty @ Type::Primitive(own) = &analyzer.ty(value)
                && !widens(*own, Primitive::Int)
            {
                let wide = error(
                    format!("a `switch` cannot take {}", analyzer.known.a(ty)),
                    switch.subject.span,
                    "given here",
                );
                analyzer.not_java(wide.help("write `if` and `else`, or cast a number to `int`"));
            }
            let ty = analyzer.ty(value);
            if !switch.cases.iter().flat_map(|case| &case.labels).any(is_null) {
                value = analyzer.add(ExpressionKind::NotNull(value), ty.clone(), switch.subject.span);
            }
            let subject = analyzer.hidden_variable(ty.clone());
            analyzer.emit(StatementKind::Declare(subject, value), span);
            let (start, mut coverage) = (analyzer.open.flow.clone(), Coverage::default());
            analyzer.open.flow = Flow::dead();
            let cases = switch.cases.iter().map(|case| {
                analyzer.open.flow.join(start.clone());
                let mut analyze = |analyzer: &mut Self| analyzer.case(case, subject, value_use, &mut coverage);
                if matches!(case.body, CaseBody::Arrow(_)) { analyzer.scoped(analyze) } else { analyze(analyzer) }
            });
            let cases = cases.collect();
            analyzer.emit(StatementKind::Switch(cases), span);
            if !coverage.has_default && (value_use == Use::Yielded || coverage.has_patterns) {
                analyzer.require_exhaustive(&ty, &coverage, switch.subject.span, span);
            } else if !coverage.has_default {
                analyzer.open.flow.join(start);
            }
            if value_use == Use::Yielded {
                let subject = vec![analyzer.variable(subject, span)];
                let failure = analyzer.intrinsic(&intrinsics::NO_MATCH, subject, Type::Void, span);
                analyzer.emit(StatementKind::Expression(failure), span);
                analyzer.open.flow = Flow::dead();
            }
        });
    }

    fn case(&mut self, case: &ast::Case, subject: VariableId, value_use: Use, coverage: &mut Coverage) -> Case {
        let mut tests = Vec::new();
        for label in &case.labels {
            let value = self.variable(subject, case.span);
            match label {
                CaseLabel::Default => coverage.has_default = true,
                CaseLabel::Constant(constant) => {
                    coverage.constants.extend(last_name(constant).map(|name| name.text.clone()));
                    let written = match &constant.kind {
                        ast::ExpressionKind::Literal(literal) => Some(format!("{literal:?}")),
                        ast::ExpressionKind::Name(name) => Some(name.text.to_string()),
                        _ => None,
                    };
                    if written.is_some_and(|it| !coverage.literals.insert(it)) {
                        self.not_java(error("an earlier case has the same value", constant.span, "never reached"));
                    }
                    self.constant_test(constant, value, &mut tests);
                }
                CaseLabel::Pattern(pattern) => {
                    let (test, ty) = self.pattern(value, pattern, false);
                    self.check_reached(&ty, coverage, self.tree[test].span);
                    if case.guard.is_none() && pattern.components.is_none() && ty.class().is_some() {
                        coverage.whole_types.push(ty.clone());
                    }
                    coverage.types.extend(case.guard.is_none().then_some(ty));
                    coverage.has_patterns = true;
                    tests.push(test);
                }
            }
        }
        let mut condition = (!tests.is_empty()).then(|| self.logical(true, tests, case.span));
        if let Some(guard) = case.guard.as_ref().map(|guard| self.condition(guard)) {
            condition = condition.map(|matches| self.logical(false, vec![matches, guard], case.span));
        }
        let body = self.block(|analyzer| analyzer.case_body(&case.body, value_use, case.span));
        Case { condition, is_default: case.labels.contains(&CaseLabel::Default), body }
    }

    fn check_reached(&mut self, ty: &Type, coverage: &Coverage, span: Span) {
        let mut earlier = coverage.whole_types.iter().take(crate::analyze::classes::MOST_SUPERTYPES);
        let wider = earlier.find(|it| ty.class().is_some() && self.is_subtype(ty, it));
        let default = coverage.has_default.then(|| "default".to_owned());
        if let Some(earlier) = wider.map(|it| format!("case {}", self.known.show(it))).or(default) {
            let hidden =
                error(format!("the earlier `{earlier}` takes all that this case would"), span, "never reached");
            self.not_java(hidden.help("put the more specific case first"));
        }
    }

    /// A bare name may be a constant in scope, or one of the subject's enum, whose class may be known only as it runs.
    fn constant_test(&mut self, constant: &Expression, subject: ExpressionId, tests: &mut Vec<ExpressionId>) {
        let (ty, span) = (self.ty(subject), constant.span);
        let mut value = None;
        if let ast::ExpressionKind::Name(name) = &constant.kind {
            self.note_case(&ty, name);
            if let Some(class) = ty.script_class().filter(|it| self.known.class(*it).constants.contains(&name.text)) {
                let variable = self.variable_of(self.known.class(class).statics[&name.text]);
                value = Some(self.variable(variable, span));
            } else if ty.unboxed().is_none() && !ty.is("String") && self.is_enum_constant(name) {
                let text = self.constant(name.text.as_str(), Type::string(), span);
                tests.push(self.intrinsic(&intrinsics::IS_CONSTANT, vec![subject, text], Type::BOOLEAN, span));
                if !matches!(self.find_variable(name), Ok(Some(_))) {
                    return;
                }
            }
        }
        let value = value.unwrap_or_else(|| self.expression(constant, &Type::Void));
        tests.push(self.comparison(Comparison::Equal, subject, value, span));
    }

    fn is_enum_constant(&self, name: &Name) -> bool {
        let mut native =
            classes().chain(self.environment.classes.iter().copied()).flat_map(|class| class.own_members());
        self.known.enum_constants.get(&name.text).is_some_and(|count| *count > 0)
            || native.any(|member| member.role == Role::Constant && member.name == name.text)
    }

    fn case_body(&mut self, body: &CaseBody, value_use: Use, span: Span) {
        let statement = match body {
            CaseBody::Statements(statements) => return self.statements(statements),
            CaseBody::Arrow(statement) => statement,
        };
        let outcome = match (&statement.kind, value_use) {
            (ast::StatementKind::Expression(value), Use::Yielded) => self.yield_statement(value),
            (ast::StatementKind::Expression(value), Use::Returned) => {
                self.return_statement(Some(value), statement.span)
            }
            _ => {
                self.statement(statement);
                Ok(())
            }
        };
        outcome.unwrap_or_else(|diagnostic| self.refuse(diagnostic));
        match self.innermost(&TargetKind::Breakable) {
            _ if self.open.flow.is_dead => {}
            Some(end) if value_use != Use::Yielded => {
                let label = self.jump_to(end);
                self.emit(StatementKind::Jump(label), Span::NONE);
            }
            _ => {
                let empty = error("this case gives no value", span, "it can end without one");
                self.mistake(empty.help("end it with `yield` and a value, or with `throw`"));
                let nothing = vec![self.constant(None::<bool>, Type::Null, span)];
                let failure = self.intrinsic(&intrinsics::NO_MATCH, nothing, Type::Void, span);
                self.emit(StatementKind::Expression(failure), span);
            }
        }
    }

    fn require_exhaustive(&mut self, ty: &Type, coverage: &Coverage, subject: Span, span: Span) {
        let mut missing = Vec::new();
        if self.is_java() || self.is_checking && ty.script_class().is_some() {
            self.find_uncovered(ty, coverage, &mut missing, &mut { crate::analyze::classes::MOST_SUPERTYPES });
        }
        if !missing.is_empty() {
            let is_whole = missing == [self.known.show(ty)];
            let listed = missing.iter().take(4).map(|it| format!("`{it}`")).collect::<Vec<_>>().join(", ");
            let help = if is_whole {
                "add a `default`".to_owned()
            } else {
                format!("add a case for {listed}, or a `default`")
            };
            let heading = Span { end: subject.end, ..span };
            self.mistake(error("this switch does not cover every value", heading, "not exhaustive").help(help));
        }
    }

    /// A record pattern counts for its whole type, and so does whatever lies past the first `room` types.
    fn find_uncovered(&self, ty: &Type, coverage: &Coverage, missing: &mut Vec<String>, room: &mut usize) {
        *room = room.saturating_sub(1);
        let Some(class) = ty.boxed().class().filter(|_| *room > 0) else { return };
        if coverage.types.iter().any(|covered| self.is_subtype(&Type::of(class), &covered.boxed())) {
            return;
        }
        let uncovered = |name: &str| (!coverage.constants.contains(name)).then(|| name.to_owned());
        match class {
            ClassRef::Script(class) if self.known.class(class).kind == ClassKind::Enum => {
                missing.extend(self.known.class(class).constants.iter().filter_map(|it| uncovered(it)));
            }
            ClassRef::Native(native) if self.known.header(class).is_enum => {
                missing.extend(
                    native.own_members().filter(|it| it.role == Role::Constant).filter_map(|it| uncovered(it.name)),
                );
            }
            ClassRef::Script(class)
                if let info = self.known.class(class)
                    && info.modifiers.is_sealed
                    && (info.header.is_interface || info.header.is_abstract) =>
            {
                // A generic hierarchy may rule a subclass out by its type arguments.
                let is_possible = |it: &&u32| {
                    self.known
                        .as_class(&Type::script(**it), ClassRef::Script(class))
                        .is_none_or(|it| self.is_subtype(&it, ty))
                };
                for below in info.subclasses.iter().filter(is_possible) {
                    self.find_uncovered(&Type::script(*below), coverage, missing, room);
                }
            }
            _ => missing.push(self.known.show(ty)),
        }
    }
}

fn is_null(label: &CaseLabel) -> bool {
    matches!(label, CaseLabel::Constant(Expression { kind: ast::ExpressionKind::Literal(Literal::Null), .. }))
}

/// `RED`, or the end of `Color.RED`.
fn last_name(constant: &Expression) -> Option<&Name> {
    match &constant.kind {
        ast::ExpressionKind::Name(name) => Some(name),
        ast::ExpressionKind::Chain { links, .. } if let ast::LinkKind::Field(name) = &links.last()?.kind => Some(name),
        _ => None,
    }
}
