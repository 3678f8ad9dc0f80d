//! Reads the arguments of a call, each once, with what the overloads that still fit expect of it.
//!
//! Plain arguments come first, since they say what a lambda's parameters are. Then come the functions, each as soon as
//! its parameters are known.

use super::candidates::MOST_CANDIDATES;
use super::{Arguments, Candidate, Site, Target};
use crate::analyze::tree::ExpressionId;
use crate::analyze::types::{Inference, Type};
use crate::analyze::{Analyzer, FunctionId};
use crate::syntax::ast::{self, Expression, LinkKind};

pub struct Resolved {
    pub arguments: Vec<ExpressionId>,
    pub result: Type,
    /// What the types say is called, if they fit anything.
    pub target: Option<Target>,
    /// The types of its parameters, one for each argument.
    pub parameters: Vec<Type>,
    /// The script's overload, where values might choose another.
    pub chosen: Option<FunctionId>,
}

/// One way to call a candidate.
#[derive(Clone)]
pub struct Form<'c> {
    pub candidate: &'c Candidate,
    /// Whether the last arguments are gathered into an array.
    pub gathers: bool,
    /// One for each argument.
    pub parameters: Vec<&'c Type>,
    pub inference: Inference,
}

impl Analyzer<'_> {
    pub(in crate::analyze) fn resolve(&mut self, mut candidates: Vec<Candidate>, site: &Site) -> Resolved {
        let mut is_overloaded = candidates.len() > 1;
        if self.is_java() && candidates.iter().any(|it| it.is_java) {
            candidates.retain(|it| it.is_java);
            is_overloaded = candidates.len() > 1;
            // A private overload takes no part from outside. If it is the only one, the caller says that it is private.
            if candidates.iter().any(|it| self.is_accessible(it)) {
                candidates.retain(|it| self.is_accessible(it));
            }
        } else if self.is_java() && !candidates.is_empty() {
            self.refuse(self.not_in_java(site.name, site.arguments.len()));
        }
        if candidates.is_empty() || candidates.len() > MOST_CANDIDATES || self.is_halted(candidates.len()) {
            let arguments = self.plain_arguments(site);
            self.throws(&Type::Dynamic, site.span);
            return Resolved { arguments, result: Type::Dynamic, target: None, parameters: Vec::new(), chosen: None };
        }
        let mut forms: Vec<_> = candidates.iter().flat_map(|it| self.forms(it, site)).collect();
        let arguments = match site.arguments {
            Arguments::Written(written) => self.read_arguments(written, &mut forms, site),
            Arguments::Ready(ready) => {
                ready.iter().enumerate().for_each(|(position, id)| self.take(&mut forms, position, *id));
                ready.to_vec()
            }
        };
        self.choose(forms, arguments, is_overloaded, site)
    }

    fn is_accessible(&self, candidate: &Candidate) -> bool {
        let Target::Function(id) = candidate.target else { return true };
        let function = self.known.function(id);
        function.class.is_none_or(|class| match function.modifiers.is_private {
            true => self.is_nestmate(class),
            false => !self.is_hidden_by_package(class, function.modifiers),
        })
    }

    fn forms<'c>(&self, candidate: &'c Candidate, site: &Site) -> Vec<Form<'c>> {
        let (signature, count) = (&candidate.signature, site.arguments.len());
        let mut inference = Inference::new(signature.type_parameters.iter().map(|it| it.bound.clone()));
        inference.fix(&site.type_arguments);
        inference.want(self, &signature.result, site.hint);
        let mut forms = Vec::new();
        if signature.parameters.len() == count {
            let parameters = signature.parameters.iter().collect();
            forms.push(Form { candidate, gathers: false, parameters, inference: inference.clone() });
        }
        if let Some((last, fixed)) = signature.parameters.split_last().filter(|_| signature.is_variadic) {
            let element = if let Type::Array(element) = last { element } else { last };
            let parameters = fixed.iter().chain(std::iter::repeat(element)).take(count).collect();
            forms.push(Form { candidate, gathers: true, parameters, inference });
        }
        forms
    }

    fn read_arguments(&mut self, written: &[Expression], forms: &mut Vec<Form>, site: &Site) -> Vec<ExpressionId> {
        for (position, argument) in written.iter().enumerate() {
            if let ast::ExpressionKind::Lambda(lambda) = &argument.kind {
                self.keep_functions(forms, position, |_, given| given.len() == lambda.parameters.len());
            }
        }
        let (mut read, mut waiting) = (vec![None; written.len()], Vec::new());
        for (position, argument) in written.iter().enumerate() {
            // What a collector takes is what the functions before it give.
            let is_downstream = || passes_lambda(argument, 2) || forms[0].parameters[position].is("Collector");
            if matches!(argument.kind, ast::ExpressionKind::Lambda(_)) || !waiting.is_empty() && is_downstream() {
                waiting.push(position);
                continue;
            }
            let id = self.unaimed(argument, &self.expected(forms, position));
            read[position] = Some(id);
            if self.is_function(id) {
                self.keep_functions(forms, position, |it, given| it.takes_count(id, given.len()));
                waiting.push(position);
            } else {
                self.take(forms, position, id);
            }
        }
        // As the start of a chain, a call that is given only lambdas has nothing to tell it their parameters.
        let is_untyped = |it: &Expression| matches!(&it.kind, ast::ExpressionKind::Lambda(_));
        let is_blind = self.is_java() && *site.hint == Type::Void && written.iter().all(is_untyped);
        waiting.reverse();
        while let Some(last) = waiting.len().checked_sub(1) {
            // Only a few are looked at, so that the time stays linear in the number of arguments.
            let ready = (0..=last).rev().take(8).find(|at| self.has_inputs(&forms[0], waiting[*at]));
            let position = waiting.remove(ready.unwrap_or(last));
            if let Some(id) = read[position] {
                self.keep_functions(forms, position, |it, given| it.may_refer(id, given));
            }
            let mut hint = self.expected(forms, position);
            if is_blind && ready.is_none() && read[position].is_none() {
                hint = self.with_objects(&hint);
            }
            let id = read[position].unwrap_or_else(|| self.unaimed(&written[position], &hint));
            self.aim(id, &hint);
            read[position] = Some(id);
            self.take(forms, position, id);
        }
        read.into_iter().flatten().collect()
    }

    /// Drops the forms whose function at a position is given parameters that `takes` refuses, unless all are.
    fn keep_functions(&self, forms: &mut Vec<Form>, position: usize, takes: impl Fn(&Self, &[Type]) -> bool) {
        keep(forms, |form| {
            let parameter = form.inference.suggest(self, form.parameters[position]);
            match self.wanted_function(&parameter) {
                Some(function) => takes(self, &function.parameters),
                None => parameter.is_open() || parameter.is("Object"),
            }
        });
    }

    fn has_inputs(&self, form: &Form, position: usize) -> bool {
        let function = self.wanted_function(form.parameters[position]);
        function.is_none_or(|it| !it.parameters.iter().any(|parameter| form.inference.is_blank(parameter)))
    }

    /// The function type with `Object` for the parameters of which nothing is known.
    fn with_objects(&self, hint: &Type) -> Type {
        let Some(function) = self.wanted_function(hint) else { return hint.clone() };
        let parameters =
            function.parameters.into_iter().map(|it| if it == Type::Unknown { Type::object() } else { it });
        Type::Function(parameters.chain([function.result]).collect())
    }

    /// What the forms agree that an argument should be. Java's own signatures decide where they do not.
    fn expected(&self, forms: &[Form], position: usize) -> Type {
        let has_java = forms.iter().any(|it| it.candidate.is_java);
        let deciding = forms.iter().filter(|it| it.candidate.is_java == has_java);
        let mut types: Vec<_> = deciding.map(|it| it.inference.suggest(self, it.parameters[position])).collect();
        types.dedup();
        // A lone argument for varargs is more often an element than the array.
        if let [Type::Array(element), other] = &types[..]
            && **element == *other
        {
            return other.clone();
        }
        if let [only] = &types[..] {
            return only.clone();
        }
        let functions: Vec<_> = types.iter().filter_map(|it| self.wanted_function(it)).collect();
        let Some(first) = functions.first() else {
            // Only type arguments guide the inference of what is no function.
            types.retain(|it| matches!(it, Type::Class(_, arguments) if !arguments.is_empty()));
            return if types.len() == 1 { types.remove(0) } else { Type::Dynamic };
        };
        let alike = functions.iter().filter(|it| it.parameters.len() == first.parameters.len());
        let shared = |(position, own): (usize, &Type)| match alike.clone().all(|it| it.parameters[position] == *own) {
            true => own.clone(),
            false => Type::Unknown,
        };
        let result =
            if alike.clone().all(|it| it.result == first.result) { first.result.clone() } else { Type::Unknown };
        Type::Function(first.parameters.iter().enumerate().map(shared).chain([result]).collect())
    }

    /// Lets each form infer from an argument, and drops those that a plain argument rules out.
    fn take(&self, forms: &mut Vec<Form>, position: usize, id: ExpressionId) {
        for form in forms.iter_mut() {
            self.infer(&mut form.inference, form.parameters[position], id);
        }
        if !self.is_function(id) {
            keep(forms, |form| self.fit_of(id, &form.inference.solve(self, form.parameters[position])).is_some());
        }
    }

    fn infer(&self, inference: &mut Inference, parameter: &Type, id: ExpressionId) {
        let (Some(read), Some(function)) = (self.lambdas.read.get(&id), self.wanted_function(parameter)) else {
            // A function that is passed as a mere `T` has no type but the one that is wanted of it.
            let wanted = self.is_function(id).then(|| inference.suggest(self, parameter));
            let wanted =
                wanted.filter(|it| matches!(parameter.bare(), Type::Variable(_)) && self.wanted_function(it).is_some());
            return inference.pass(self, parameter, wanted.as_ref().unwrap_or(&self.tree[id].ty));
        };
        for (given, own) in function.parameters.iter().zip(&read.parameters) {
            inference.receive(self, given, own);
        }
        for result in &read.results {
            crate::syntax::with_stack(|| self.infer(inference, &function.result, *result));
        }
    }
}

/// Keeps the forms that pass a test, unless none does: the last ones serve to say what is wrong.
fn keep(forms: &mut Vec<Form>, test: impl Fn(&Form) -> bool) {
    if forms.len() > 1 {
        let passed: Vec<_> = forms.iter().map(test).collect();
        if passed.contains(&true) {
            let mut passed = passed.into_iter();
            forms.retain(|_| passed.next() == Some(true));
        }
    }
}

/// Whether it is a call that is itself given a lambda, and so may need what an earlier lambda shows.
fn passes_lambda(expression: &Expression, depth: usize) -> bool {
    let arguments = match &expression.kind {
        ast::ExpressionKind::Lambda(_) => return true,
        ast::ExpressionKind::Call { arguments, .. } => arguments,
        ast::ExpressionKind::Chain { links, .. }
            if let [ast::Link { kind: LinkKind::Call { arguments, .. }, .. }] = &links[..] =>
        {
            arguments
        }
        _ => return false,
    };
    depth > 0 && arguments.iter().take(8).any(|it| passes_lambda(it, depth - 1))
}
