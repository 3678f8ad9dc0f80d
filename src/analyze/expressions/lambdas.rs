//! Lambdas. Each is read once, with the types that its hint gives. Its results are checked and converted later, when
//! the call that it is passed to has been resolved.

use foldhash::HashMap;

use super::references::Pending;
use crate::analyze::functions::{Open, Returns};
use crate::analyze::statements::has_effect;
use crate::analyze::tree::{BodyId, BodyKind, ExpressionId, ExpressionKind, StatementKind, VariableId};
use crate::analyze::types::{Fit, Signature, Type};
use crate::analyze::{Analyzer, error};
use crate::source::Span;
use crate::syntax::ast::{self, LambdaBody};

/// The expressions that take their type from where they stand, and have not been given it yet.
#[derive(Default)]
pub struct Lambdas {
    pub(in crate::analyze) read: HashMap<ExpressionId, Read>,
    pub(super) references: HashMap<ExpressionId, Pending>,
    /// The values of conditionals and switches.
    pub(in crate::analyze) arms: HashMap<ExpressionId, Vec<ExpressionId>>,
}

/// What reading a lambda, or the one that a method reference stands for, has shown.
pub struct Read {
    pub body: BodyId,
    pub parameters: Vec<Type>,
    pub results: Vec<ExpressionId>,
    /// Where it can end without a value.
    pub ends_empty: Option<Span>,
    /// Whether Java lets its value be dropped.
    pub may_be_void: bool,
    thrown: Vec<(Type, Span)>,
}

impl Lambdas {
    pub(super) fn moved(&mut self, from: ExpressionId, to: ExpressionId) {
        self.read.remove(&from).map(|read| self.read.insert(to, read));
        self.references.remove(&from).map(|pending| self.references.insert(to, pending));
        self.arms.remove(&from).map(|arms| self.arms.insert(to, arms));
    }
}

impl Analyzer<'_> {
    /// Whether it is a lambda or a method reference that has no interface yet.
    pub(in crate::analyze) fn is_function(&self, id: ExpressionId) -> bool {
        self.lambdas.read.contains_key(&id) || self.lambdas.references.contains_key(&id)
    }

    /// `own_name` is the variable whose declaration this lambda is the value of.
    pub(in crate::analyze) fn lambda(
        &mut self,
        lambda: &ast::Lambda,
        own_name: Option<VariableId>,
        hint: &Type,
        span: Span,
    ) -> ExpressionId {
        let wanted = self.wanted_function(hint).filter(|it| it.parameters.len() == lambda.parameters.len());
        let types = lambda.parameters.iter().enumerate().map(|(position, parameter)| {
            match (&parameter.declared_type, &wanted) {
                (Some(written), _) => self.declared(Some(written)),
                (None, Some(wanted)) => wanted.parameters[position].clone(),
                (None, None) => Type::Dynamic,
            }
        });
        let types: Vec<_> = types.collect();
        self.check_parameters(lambda, &types, wanted.as_ref());
        let result = wanted.map(|it| it.result).filter(|it| *it != Type::Void).unwrap_or(Type::Unknown);
        let open = self.body(BodyKind::Lambda, Returns::Wanted(result.clone()), span, |analyzer| {
            analyzer.tree[analyzer.open.id].own_name = own_name;
            analyzer.parameters(&lambda.parameters, &types);
            match &lambda.body {
                LambdaBody::Expression(value) => {
                    let value = analyzer.expression(value, &result);
                    analyzer.give(value);
                }
                LambdaBody::Block(block) => {
                    analyzer.statements(&block.statements);
                    analyzer.end_function(span);
                }
            }
        });
        let may_be_void = match &lambda.body {
            LambdaBody::Expression(value) => has_effect(value),
            LambdaBody::Block(_) => open.results.is_empty(),
        };
        let id = self.add(ExpressionKind::Lambda(open.id), Type::Dynamic, span);
        self.keep_read(id, open, types, may_be_void);
        id
    }

    /// Java wants the types of all parameters or of none, and converts no argument to them.
    fn check_parameters(&mut self, lambda: &ast::Lambda, types: &[Type], wanted: Option<&Signature>) {
        let is_any_typed = lambda.parameters.iter().any(|it| it.declared_type.is_some());
        for (position, (parameter, own)) in lambda.parameters.iter().zip(types).enumerate() {
            let (name, given) = (&parameter.name, wanted.map_or(&Type::Dynamic, |it| &it.parameters[position]));
            if parameter.declared_type.is_none() && is_any_typed {
                let untyped = error(format!("`{}` needs a type", name.text), name.span, "another parameter has one");
                self.not_java(untyped.help("write the types of all the parameters, or of none"));
            } else if own != given && own.unboxed().is_some() && own.unboxed() == given.unboxed() {
                let message = format!("`{}` is given {}", name.text, self.known.a(given));
                let help = format!("write `{} {}`, or leave the type out", self.known.show(given), name.text);
                self.not_java(error(message, name.span, format!("declared `{}`", self.known.show(own))).help(help));
            }
        }
    }

    /// Makes a value the open lambda's one result.
    pub(super) fn give(&mut self, value: ExpressionId) {
        self.open.results.push(value);
        self.emit(StatementKind::Return(Some(value)), self.tree[value].span);
    }

    pub(super) fn keep_read(&mut self, id: ExpressionId, open: Open, parameters: Vec<Type>, may_be_void: bool) {
        let Open { id: body, results, ends_empty, thrown, .. } = open;
        let result = results.iter().map(|it| self.ty(*it)).reduce(|a, b| self.either(&a, &b));
        let result = result.filter(|_| ends_empty.is_none()).unwrap_or_default();
        self.tree[id].ty = Type::Function(parameters.iter().cloned().chain([result]).collect()).bounded();
        self.lambdas.read.insert(id, Read { body, parameters, results, ends_empty, may_be_void, thrown });
    }

    /// What a function of this type takes and gives.
    pub(in crate::analyze) fn wanted_function(&self, ty: &Type) -> Option<Signature> {
        match ty.bare() {
            Type::Function(parts) => {
                let (result, parameters) = parts.split_last()?;
                Some(Signature {
                    parameters: parameters.to_vec(),
                    result: result.clone(),
                    throws: vec![Type::Dynamic],
                    ..Signature::default()
                })
            }
            // A generic method has no lambda, and a reference to one takes anything.
            other => self.known.function_of(other).map(|(_, it)| {
                it.map(&|part| {
                    it.type_parameters.iter().any(|own| *part == Type::Parameter(own.id)).then_some(Type::Dynamic)
                })
            }),
        }
    }

    pub(super) fn function_fit(&self, id: ExpressionId, to: &Type) -> Option<Fit> {
        let lenient = (!self.is_java()).then_some(Fit::Lenient);
        let Some(wanted) = self.wanted_function(to) else {
            let is_any = to.is("Object") || matches!(to.bare(), Type::Parameter(_)) || to.is("Lambda");
            return if self.known.is_partly_known(to) { Some(Fit::Direct) } else { lenient.filter(|_| is_any) };
        };
        let count = wanted.parameters.len();
        let Some(read) = self.lambdas.read.get(&id).filter(|read| read.parameters.len() == count) else {
            return self.takes_count(id, count).then_some(Fit::Direct);
        };
        let mut worst = Fit::Direct;
        for (given, own) in wanted.parameters.iter().zip(&read.parameters) {
            worst = worst.max(self.fit(given, own).or_else(|| self.fit(own, given))?);
        }
        if wanted.result == Type::Void {
            worst = worst.max(if read.may_be_void { Fit::Direct } else { lenient? });
        } else if !wanted.result.is_open() || self.is_java() {
            read.ends_empty.is_none().then_some(())?;
            for result in &read.results {
                (self.tree[*result].ty != Type::Void).then_some(())?;
                worst = worst.max(self.assigned_fit(*result, &wanted.result)?);
            }
        } else if read.ends_empty.is_some() && read.results.is_empty() {
            // It gives nothing, so an overload that wants nothing suits it better.
            worst = Fit::Lenient;
        }
        Some(if worst == Fit::Lenient { worst } else { Fit::Direct })
    }

    /// Whether a lambda or a method reference can be called with this many arguments.
    pub(in crate::analyze) fn takes_count(&self, id: ExpressionId, count: usize) -> bool {
        match (self.lambdas.references.get(&id), self.lambdas.read.get(&id)) {
            (Some(reference), _) => reference.counts >> count.min(31) & 1 == 1,
            (None, read) => read.is_some_and(|read| read.parameters.len() == count),
        }
    }

    pub(super) fn settle_function(&mut self, id: ExpressionId, to: &Type) {
        let (read, reference) = (self.lambdas.read.remove(&id), self.lambdas.references.remove(&id));
        let Some(wanted) = self.wanted_function(to) else { return };
        if let Some(read) = read.filter(|read| read.parameters.len() == wanted.parameters.len()) {
            if wanted.result != Type::Void {
                read.results.iter().for_each(|result| self.settle(*result, &wanted.result));
            }
            if wanted.throws.iter().any(|it| it.class().is_none()) && !read.thrown.is_empty() {
                self.throws(&Type::Dynamic, self.tree[id].span);
            }
            self.require_handled(&read.thrown, &wanted.throws, true);
            if let Some(reference) = reference {
                self.settle_reference(id, reference, read.body);
            }
        }
        if !matches!(to, Type::Function(_)) {
            self.tree[id].ty = to.clone();
        }
        // The library's functions lack this interface's default methods.
        let defaults = to.is("RandomGenerator").then(|| self.load_written("RandomGeneratorDefaults")).flatten();
        if let Some(interface) = self.adopting_interface(&defaults.map_or(to.clone(), Type::of)) {
            self.adopt(id, interface, to);
        }
    }
}
