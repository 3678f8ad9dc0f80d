//! Chooses among the overloads of a call once its arguments have been read, and converts the arguments.

use super::resolution::Form;
use super::{Resolved, Site, Target};
use crate::analyze::tree::{ExpressionId, ExpressionKind};
use crate::analyze::types::{Fit, Type, widens};
use crate::analyze::{Analyzer, error};
use crate::value::ElementType;

/// A form with its types solved.
struct Trial<'c> {
    form: Form<'c>,
    parameters: Vec<Type>,
    result: Type,
    fit: Option<Fit>,
}

impl Trial<'_> {
    /// The order in which Java looks: without boxing, with it, and then with varargs. What leat adds comes last.
    fn phase(&self) -> impl Ord + use<> {
        (self.fit.is_none(), self.fit == Some(Fit::Lenient), !self.form.candidate.is_java, self.form.gathers, self.fit)
    }
}

impl Analyzer<'_> {
    pub(super) fn choose(
        &mut self,
        forms: Vec<Form>,
        mut arguments: Vec<ExpressionId>,
        is_overloaded: bool,
        site: &Site,
    ) -> Resolved {
        let mut trials: Vec<_> = forms.into_iter().map(|form| self.trial(form, &arguments)).collect();
        trials.sort_by_key(Trial::phase);
        let rivals = &trials[..trials.iter().take_while(|it| it.phase() == trials[0].phase()).count()];
        let is_best = |own: &&Trial| rivals.iter().all(|other| self.is_as_specific(own, other, &arguments));
        let best = if rivals.len() > 1 { rivals.iter().find(is_best) } else { None }.unwrap_or(&trials[0]);
        if best.fit.is_none() {
            self.report_misfit(&trials, &arguments, site);
            self.throws(&Type::Dynamic, site.span);
            return Resolved { arguments, result: Type::Dynamic, target: None, parameters: Vec::new(), chosen: None };
        }

        // Where the overloads differ and the argument's type is unknown, its value decides.
        let others =
            || trials.iter().filter(|it| it.fit.is_some() && it.form.candidate.is_java == best.form.candidate.is_java);
        let differ_at = |position: usize| others().any(|it| it.parameters[position] != best.parameters[position]);
        let is_vague = |id: ExpressionId| self.tree[id].ty.is_open() && !self.lambdas.read.contains_key(&id);
        let is_certain = !arguments.iter().enumerate().any(|(position, id)| is_vague(*id) && differ_at(position));
        let is_shaped = arguments.iter().any(|id| self.is_function(*id))
            && arguments.iter().enumerate().all(|(position, id)| self.is_function(*id) || !differ_at(position));
        let chosen = match best.form.candidate.target {
            Target::Function(id) if is_overloaded && is_certain && (self.is_java() || is_shaped) => {
                Some(self.known.first_id(id))
            }
            _ => None,
        };
        let is_agreed = is_certain || others().all(|it| it.result == best.result);
        // What only the leat dialect takes may give something else again, as `Files.lines(path, function)` does.
        let is_rival = |it: &Trial| {
            let differs = |(at, id): (usize, &ExpressionId)| is_vague(*id) && it.parameters[at] != best.parameters[at];
            it.fit.is_some() && it.result.class() != best.result.class() && arguments.iter().enumerate().any(differs)
        };
        let result = if is_agreed && (self.is_java() || !trials.iter().any(is_rival)) {
            best.result.clone()
        } else {
            Type::Dynamic
        };

        for (position, (id, parameter)) in arguments.iter().zip(&best.parameters).enumerate() {
            if let (Target::Function(function), false) = (best.form.candidate.target, is_overloaded)
                && self.known.function(function).signature.parameters.get(position) == Some(parameter)
            {
                self.require_same_arguments(*id, parameter);
            }
            if is_certain || !differ_at(position) {
                self.settle(*id, parameter);
            }
        }
        for thrown in &best.form.candidate.signature.throws {
            let thrown = best.form.inference.solve(self, thrown);
            self.throws(if is_certain { &thrown } else { &Type::Dynamic }, site.span);
        }
        if is_certain {
            self.gather(best, &mut arguments, site);
        }
        Resolved {
            arguments,
            result,
            target: Some(best.form.candidate.target),
            parameters: best.parameters.clone(),
            chosen,
        }
    }

    fn trial<'c>(&self, form: Form<'c>, arguments: &[ExpressionId]) -> Trial<'c> {
        let parameters: Vec<_> = form.parameters.iter().map(|it| form.inference.solve(self, it)).collect();
        let mut fits = arguments.iter().zip(&parameters).map(|(id, to)| self.fit_of(*id, to));
        let fit = fits.try_fold(Fit::Direct, |worst, fit| Some(worst.max(fit?)));
        // A type variable stands for a class, so a primitive argument is boxed for it.
        let boxes = |(id, own): (&ExpressionId, &&Type)| {
            matches!(own, Type::Variable(_)) && self.tree[*id].ty.primitive().is_some()
        };
        let least = if arguments.iter().zip(&form.parameters).any(boxes) { Fit::Boxing } else { Fit::Direct };
        let fit = fit.map(|it| it.max(least)).filter(|_| form.inference.violation(self).is_none());
        Trial { result: form.inference.solve(self, &form.candidate.signature.result), form, parameters, fit }
    }

    /// Whether `other` could take whatever `own` can.
    fn is_as_specific(&self, own: &Trial, other: &Trial, arguments: &[ExpressionId]) -> bool {
        let erased = |trial: &Trial, position: usize| {
            let bounds = &trial.form.candidate.signature.type_parameters;
            trial.form.parameters[position].map(&|part| match part {
                Type::Variable(at) => {
                    Some(bounds.get(*at).and_then(|it| it.bound.class()).map_or_else(Type::object, Type::of))
                }
                Type::Class(class, _) => Some(Type::of(*class)),
                Type::Dynamic => Some(Type::object()),
                _ => None,
            })
        };
        let last = |trial: &Trial| trial.form.candidate.signature.parameters.last().cloned().unwrap_or_default();
        if arguments.is_empty() {
            return self.is_subtype(&last(own), &last(other));
        }
        arguments.iter().enumerate().take(32).all(|(position, id)| {
            match (erased(own, position), erased(other, position)) {
                (Type::Primitive(own), Type::Primitive(other)) => widens(own, other),
                (near, far) => {
                    self.is_subtype(&near, &far)
                        || !self.is_subtype(&far, &near)
                            && self.suits_better(*id, &own.parameters[position], &other.parameters[position])
                }
            }
        })
    }

    /// Whether a lambda's result speaks for one functional interface over another.
    fn suits_better(&self, id: ExpressionId, own: &Type, other: &Type) -> bool {
        let (Some(read), Some(own), Some(other)) =
            (self.lambdas.read.get(&id), self.wanted_function(own), self.wanted_function(other))
        else {
            return false;
        };
        let is_primitive = read.results.iter().all(|it| self.tree[*it].ty.primitive().is_some());
        match (&own.result, &other.result) {
            (_, Type::Void) => true,
            (Type::Void, _) => false,
            (Type::Primitive(own), Type::Primitive(other)) => widens(*own, *other),
            (Type::Primitive(_), _) => is_primitive,
            (_, Type::Primitive(_)) => !is_primitive,
            (own, other) => self.is_subtype(own, other),
        }
    }

    fn report_misfit(&mut self, trials: &[Trial], arguments: &[ExpressionId], site: &Site) {
        if !self.wants_mistakes() {
            return;
        }
        // Of a variadic method's two forms, the one that gathers is what was meant.
        let first = &trials[0];
        let is_same = |it: &&Trial| std::ptr::eq(it.form.candidate, first.form.candidate);
        let meant = trials.iter().filter(is_same).find(|it| it.form.gathers).unwrap_or(first);
        let position = arguments.iter().zip(&meant.parameters).position(|(id, to)| self.fit_of(*id, to).is_none());
        let rivals =
            || trials.iter().filter(|it| it.form.candidate.is_java == first.form.candidate.is_java && !is_same(it));
        let diagnostic = match (position, meant.form.inference.violation(self)) {
            (Some(at), _) if rivals().all(|it| it.parameters[at] == meant.parameters[at]) => {
                self.misfit(arguments[at], &meant.parameters[at])
            }
            (None, Some((found, bound))) => self.out_of_bounds(&found, &bound, site),
            _ => {
                let list =
                    |types: Vec<&Type>| types.iter().map(|it| self.known.show(it)).collect::<Vec<_>>().join(", ");
                let given = list(arguments.iter().take(8).map(|it| &self.tree[*it].ty).collect());
                let shown =
                    |it: &Trial| format!("`{}({})`", site.name.text, list(it.parameters.iter().take(8).collect()));
                let known: Vec<_> = [meant].into_iter().chain(rivals()).take(6).map(shown).collect();
                error(format!("`{}` does not take ({given})", site.name.text), site.span, "called here")
                    .help(format!("there are {}", known.join(", ")))
            }
        };
        self.mistake(diagnostic);
    }

    /// Makes the array of a varargs call where values could take the arguments otherwise.
    fn gather(&mut self, trial: &Trial, arguments: &mut Vec<ExpressionId>, site: &Site) {
        let (signature, count) = (&trial.form.candidate.signature, arguments.len());
        let fixed = signature.parameters.len().saturating_sub(1);
        let is_needed = match trial.form.candidate.target {
            Target::Function(_) if self.is_java() => trial.form.gathers,
            // `Stream.of(T)` and `Stream.of(T...)` are one member, which spreads a lone array.
            Target::Native(member) if !signature.is_variadic => {
                let gathers = || member.type_lines().any(|line| line.is_java && line.text.contains("..."));
                count == 1 && self.may_be_array(arguments[0]) && gathers()
            }
            _ => trial.form.gathers && count == fixed + 1 && self.may_be_array(arguments[fixed]),
        };
        if is_needed {
            let last = trial.form.inference.solve(self, &signature.parameters[fixed]);
            let ty = if signature.is_variadic { last } else { last.array() };
            let array = ExpressionKind::Array(
                self.stored_element(&self.element_of(&ty).unwrap_or_default()),
                arguments.split_off(fixed),
            );
            arguments.push(self.add(array, ty, site.span));
        }
    }

    /// In the leat dialect, values decide unless the script says otherwise.
    fn may_be_array(&self, id: ExpressionId) -> bool {
        match self.tree[id].ty.bare() {
            Type::Array(element) => element.primitive().is_none(),
            ty if ty.is("Object") => self.is_java() || matches!(self.tree[id].kind, ExpressionKind::Cast(..)),
            ty => self.is_java() && matches!(ty, Type::Parameter(_)),
        }
    }

    fn stored_element(&self, element: &Type) -> ElementType {
        match element {
            Type::Primitive(primitive) => ElementType::Primitive(self.stored(*primitive)),
            Type::Array(inner) => ElementType::Named(format!("{}[]", self.stored_element(inner).name()).into()),
            Type::Class(class, _) if !self.simple_name(*class).is_empty() => {
                ElementType::Named(self.simple_name(*class).into())
            }
            _ => ElementType::Named("Object".into()),
        }
    }
}
