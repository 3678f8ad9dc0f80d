//! The walk over statements and declarations.

use super::Role;
use super::walker::Walker;
use crate::source::Span;
use crate::syntax::ast::{
    Block, CaseBody, CaseLabel, For, Function, Member, Script, Statement, StatementKind, Switch, Try, TypeDeclaration,
    TypeDeclarationKind, Variables,
};
use crate::syntax::with_stack;

impl<'a> Walker<'a> {
    pub fn script(&mut self, script: &'a Script) {
        let Some((last, earlier)) = script.statements.split_last() else { return };
        self.statements(earlier);
        // With no `;` after it, the last statement is meant as the script's value.
        let code = self.survey.text.get(..last.span.end as usize).unwrap_or_default();
        self.statement_as(last, if code.ends_with(';') { Role::Discarded } else { Role::HandedOn });
    }

    pub fn statements(&mut self, statements: &'a [Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Statement) {
        self.statement_as(statement, Role::Discarded);
    }

    fn block(&mut self, block: &'a Block) {
        self.in_scope(|walker| walker.statements(&block.statements));
    }

    fn branch(&mut self, statement: &'a Statement) {
        self.in_branch(statement.span, |walker| walker.statement(statement));
    }

    /// Walks a statement. If it has a value, that plays `role`.
    fn statement_as(&mut self, statement: &'a Statement, role: Role) {
        let span = statement.span;
        with_stack(|| match &statement.kind {
            StatementKind::Empty => {}
            StatementKind::Expression(value) => self.expression(value, role),
            StatementKind::Variables(variables) => self.variables(variables),
            StatementKind::Function(function) => self.function(function),
            StatementKind::Type(declaration) => self.type_declaration(declaration),
            StatementKind::Block(block) => self.block(block),
            StatementKind::If { arms, otherwise } => {
                for (index, arm) in arms.iter().enumerate() {
                    self.operand(&arm.condition, index > 0);
                    self.branch(&arm.body);
                }
                otherwise.iter().for_each(|body| self.branch(body));
            }
            StatementKind::While { condition, body } => self.in_loop(span, |walker| {
                walker.value(condition);
                walker.statement(body);
            }),
            StatementKind::DoWhile { body, condition } => self.in_loop(span, |walker| {
                walker.statement(body);
                walker.operand(condition, true);
            }),
            StatementKind::For(header) => self.in_scope(|walker| walker.for_loop(header)),
            StatementKind::ForEach(header) => {
                self.expression(&header.iterable, Role::Iterated);
                self.in_loop(header.name.span.to(header.body.span), |walker| {
                    walker.declare(&header.name, header.declared_type.as_ref());
                    walker.statement(&header.body);
                });
            }
            StatementKind::Switch(switch) => self.switch(switch, role),
            StatementKind::Break(_) | StatementKind::Continue(_) | StatementKind::Return(None) => {
                self.survey.jumps.0.push(span.start);
            }
            StatementKind::Return(Some(value)) | StatementKind::Yield(value) => {
                self.survey.jumps.0.push(span.start);
                self.value(value);
            }
            StatementKind::Throw(value) => {
                self.survey.aborts.0.push(span.start);
                self.value(value);
            }
            StatementKind::Try(attempt) => self.try_statement(attempt, span),
            StatementKind::Labelled { body, .. } => self.branch(body),
            StatementKind::Assert { condition, message } => {
                self.operand(condition, true);
                message.iter().for_each(|message| self.operand(message, true));
            }
            StatementKind::Synchronized { lock, body } => self.in_scope(|walker| {
                walker.value(lock);
                walker.context.is_synchronized = true;
                walker.statements(&body.statements);
            }),
            StatementKind::ThisCall(arguments) | StatementKind::SuperCall(arguments) => self.values(arguments),
        });
    }

    fn for_loop(&mut self, header: &'a For) {
        self.statements(&header.initializers);
        header.condition.iter().for_each(|condition| self.value(condition));
        self.in_loop(header.body.span, |walker| walker.statement(&header.body));
        for update in &header.updates {
            self.in_branch(update.span, |walker| walker.expression(update, Role::Discarded));
        }
    }

    pub fn switch(&mut self, switch: &'a Switch, role: Role) {
        self.value(&switch.subject);
        self.in_scope(|walker| {
            for case in &switch.cases {
                let (body, role) = match &case.body {
                    CaseBody::Arrow(statement) => (std::slice::from_ref(statement), role),
                    CaseBody::Statements(statements) => (statements.as_slice(), Role::Discarded),
                };
                walker.context.region = case.span.to(body.last().map_or(case.span, |last| last.span));
                walker.context.is_loop = false;
                for label in &case.labels {
                    if let CaseLabel::Pattern(pattern) = label {
                        walker.pattern(pattern);
                    }
                }
                case.guard.iter().for_each(|guard| walker.value(guard));
                body.iter().for_each(|statement| walker.statement_as(statement, role));
            }
        });
    }

    fn try_statement(&mut self, attempt: &'a Try, span: Span) {
        self.in_scope(|walker| {
            if !attempt.catches.is_empty() || attempt.finally.is_some() {
                walker.context.region = span.to(attempt.body.span);
                walker.context.is_loop = false;
                walker.context.is_caught |= !attempt.catches.is_empty();
            }
            for resource in &attempt.resources {
                match &resource.name {
                    Some(name) => {
                        let id = walker.declare(name, resource.declared_type.as_ref());
                        walker.survey.variables[id].is_read_elsewhere = true;
                        walker.expression(&resource.value, Role::Initializes(id));
                    }
                    None => walker.value(&resource.value),
                }
            }
            walker.statements(&attempt.body.statements);
        });
        for catch in &attempt.catches {
            self.in_branch(catch.body.span, |walker| {
                walker.declare(&catch.name, None);
                walker.statements(&catch.body.statements);
            });
        }
        attempt.finally.iter().for_each(|block| self.block(block));
    }

    fn variables(&mut self, variables: &'a Variables) {
        for variable in &variables.variables {
            // At top level a name may be declared again, with a value that reads the earlier one.
            let earlier = self.resolve(&variable.name);
            earlier.iter().for_each(|&id| self.survey.variables[id].is_read_elsewhere = true);
            let id = self.declare(&variable.name, variable.declared_type.as_ref());
            variable.value.iter().for_each(|value| self.expression(value, Role::Initializes(id)));
        }
    }

    fn function(&mut self, function: &'a Function) {
        self.survey.functions.entry(&function.name.text).or_default().push(function.return_type.as_ref());
        self.in_function(function.span, |walker| {
            walker.declare_parameters(&function.parameters);
            function.body.iter().for_each(|body| walker.statements(&body.statements));
        });
    }

    fn type_declaration(&mut self, declaration: &'a TypeDeclaration) {
        self.survey.types.insert(&declaration.name.text);
        self.in_function(declaration.span, |walker| {
            if let TypeDeclarationKind::Record(components) = &declaration.kind {
                walker.declare_parameters(components);
                for component in components {
                    let accessors = walker.survey.functions.entry(&component.name.text).or_default();
                    accessors.push(component.declared_type.as_ref());
                }
            }
            walker.members(&declaration.members);
            if let TypeDeclarationKind::Enum(constants) = &declaration.kind {
                for constant in constants {
                    walker.values(&constant.arguments);
                    constant.body.iter().for_each(|body| walker.in_scope(|walker| walker.members(body)));
                }
            }
        });
    }

    /// Fields come first, since methods see those that are declared after them.
    pub fn members(&mut self, members: &'a [Member]) {
        for member in members {
            if let Member::Fields(fields) = member {
                self.variables(fields);
            }
        }
        for member in members {
            match member {
                Member::Fields(_) => {}
                Member::Method(function) | Member::Constructor(function) => self.function(function),
                Member::CompactConstructor { body, .. } | Member::Initializer { body, .. } => {
                    self.in_function(body.span, |walker| walker.statements(&body.statements));
                }
                Member::Type(declaration) => with_stack(|| self.type_declaration(declaration)),
            }
        }
    }
}
