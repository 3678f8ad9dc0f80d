//! Putting a value where a type is wanted: the check, and the conversion.

use crate::analyze::tree::{Expression, ExpressionId, ExpressionKind};
use crate::analyze::types::{ClassRef, Fit, Primitive, Type, widens};
use crate::analyze::{Analyzer, ClassId, error};
use crate::source::Span;
use crate::syntax::with_stack;
use crate::value::{self, Conversion};

impl Analyzer<'_> {
    /// Whether an expression may be put where a type is wanted.
    pub(in crate::analyze) fn fit_of(&self, id: ExpressionId, to: &Type) -> Option<Fit> {
        with_stack(|| match self.lambdas.arms.get(&id) {
            // In the leat dialect each value of a mixed conditional may choose its own overload.
            Some(arms) if !self.is_java() && self.tree[id].ty.is_open() => {
                arms.iter().find_map(|arm| self.fit_of(*arm, to))
            }
            Some(arms) => arms.iter().try_fold(Fit::Direct, |worst, arm| Some(worst.max(self.fit_of(*arm, to)?))),
            None if self.is_function(id) => self.function_fit(id, to),
            None => self.fit(&self.tree[id].ty, to),
        })
    }

    /// The same for an assignment or a result, where a small constant also fits a narrow type.
    pub(in crate::analyze) fn assigned_fit(&self, id: ExpressionId, to: &Type) -> Option<Fit> {
        self.fit_of(id, to).or_else(|| to.unboxed().filter(|to| self.narrows(id, *to)).map(|_| Fit::Direct))
    }

    /// Whether it is a constant that the type can hold, as the `10` of `byte b = 10` is.
    pub(super) fn narrows(&self, id: ExpressionId, to: Primitive) -> bool {
        let range = match to {
            Primitive::Byte => -0x80..0x80,
            Primitive::Short => -0x8000..0x8000,
            Primitive::Char => 0..0x1_0000,
            _ => return false,
        };
        let is_small = self.tree[id].ty.primitive().is_some_and(|own| widens(own, Primitive::Int));
        match (self.constant_value(id), &self.tree[id].kind) {
            (Some(value), _) => is_small && value.to_int().is_ok_and(|int| range.contains(&int)),
            (None, ExpressionKind::Conditional(..) | ExpressionKind::Yielding(..)) => is_small,
            // A final field may be a constant whose value is not followed.
            (None, _) => is_small && self.is_made_of_finals(id, 0),
        }
    }

    fn is_made_of_finals(&self, id: ExpressionId, depth: usize) -> bool {
        match self.tree[id].kind {
            ExpressionKind::Variable(variable) => self.seen(variable).is_final && self.tree[variable].global.is_some(),
            ExpressionKind::Constant(_) => true,
            ExpressionKind::Binary(_, a, b) if depth < 4 => {
                [a, b].iter().all(|it| self.is_made_of_finals(*it, depth + 1))
            }
            _ => false,
        }
    }

    /// Reports a value that does not fit.
    pub(in crate::analyze) fn check(&mut self, id: ExpressionId, to: &Type) {
        if self.wants_mistakes() && self.fit_of(id, to).is_none() {
            self.mistake(self.misfit(id, to));
        }
    }

    pub(in crate::analyze) fn require_value(&mut self, id: ExpressionId) {
        if self.tree[id].ty == Type::Void {
            self.check(id, &Type::object());
        }
    }

    /// A value for a variable or a result of a declared type. Both dialects convert it.
    pub(in crate::analyze) fn store(&mut self, id: ExpressionId, to: &Type, span: Span) {
        self.assign_to(id, to);
        match (to.primitive(), self.adopting_interface(to)) {
            (Some(primitive), _) if !self.is_java() => {
                self.convert(id, self.stored(primitive), Conversion::Assign, to.clone(), span);
            }
            (_, Some(interface)) => self.adopt(id, interface, to),
            _ => {}
        }
    }

    /// A value for a place that converts it itself in the leat dialect, as an element of an array does.
    pub(in crate::analyze) fn assign_to(&mut self, id: ExpressionId, to: &Type) {
        if self.wants_mistakes() && self.assigned_fit(id, to).is_none() {
            self.mistake(self.misfit(id, to));
        }
        self.settle(id, to);
    }

    /// An argument.
    pub(in crate::analyze) fn pass(&mut self, id: ExpressionId, to: &Type) {
        self.check(id, to);
        self.settle(id, to);
    }

    /// Gives a function its interface, and in the Java dialect a number its type.
    pub(in crate::analyze) fn settle(&mut self, id: ExpressionId, to: &Type) {
        let (from, to, span) = (self.ty(id), to.bare(), self.tree[id].span);
        if let Some(arms) = self.lambdas.arms.remove(&id) {
            arms.into_iter().for_each(|arm| with_stack(|| self.settle(arm, to)));
            if !to.is_open() && (from.is_open() || to.primitive().is_some()) {
                self.tree[id].ty = to.clone();
            }
        } else if self.is_function(id) {
            with_stack(|| self.settle_function(id, to));
        } else if let Some(primitive) = to.unboxed().filter(|_| self.is_java() && from != *to) {
            // A box may be `null`, so only a primitive is converted to one.
            if to.primitive().is_some() || from.primitive().is_some_and(|own| own != primitive) {
                self.convert(id, self.stored(primitive), Conversion::Assign, to.clone(), span);
            }
        }
    }

    /// Puts a node around an expression, in its place, so that whatever holds the expression holds that node.
    pub(in crate::analyze) fn wrap(
        &mut self,
        id: ExpressionId,
        ty: Type,
        span: Span,
        kind: impl FnOnce(ExpressionId) -> ExpressionKind,
    ) {
        let inner = ExpressionId(self.tree.expressions.len() as u32);
        let old = std::mem::replace(&mut self.tree[id], Expression { kind: kind(inner), ty, span });
        self.tree.expressions.push(old);
        self.lambdas.moved(id, inner);
    }

    pub(in crate::analyze) fn convert(
        &mut self,
        id: ExpressionId,
        to: value::Primitive,
        conversion: Conversion,
        ty: Type,
        span: Span,
    ) {
        if let ExpressionKind::Constant(value) = &self.tree[id].kind
            && let Ok(converted) = conversion.apply(value, to)
        {
            self.tree[id] = Expression { kind: ExpressionKind::Constant(converted), ty, span };
        } else {
            self.wrap(id, ty, span, |inner| ExpressionKind::Convert(to, conversion, inner));
        }
    }

    /// The script's functional interface that a value of this type has.
    pub(in crate::analyze) fn adopting_interface(&self, ty: &Type) -> Option<ClassId> {
        ty.script_class().filter(|class| self.known.abstract_function(ClassRef::Script(*class)).is_some())
    }

    pub(in crate::analyze) fn adopt(&mut self, id: ExpressionId, interface: ClassId, ty: &Type) {
        if !matches!(self.tree[id].kind, ExpressionKind::Adopt(own, _) if own == interface) {
            self.wrap(id, ty.clone(), self.tree[id].span, |inner| ExpressionKind::Adopt(interface, inner));
        }
    }

    /// The type of a value that is of one type or the other, and is not converted.
    pub(in crate::analyze) fn either(&self, a: &Type, b: &Type) -> Type {
        let common = self.common(a, b);
        match (a.primitive().and(b.primitive()), common.unboxed()) {
            (Some(_), Some(primitive)) => Type::Primitive(primitive),
            _ => common,
        }
    }

    /// Gives a conditional or a `switch` the type of its arms. Java converts numbers to one type.
    pub(in crate::analyze) fn unify_arms(&mut self, id: ExpressionId, arms: Vec<ExpressionId>) {
        arms.iter().for_each(|arm| self.require_value_in_java(*arm));
        let types: Vec<_> = arms.iter().map(|arm| self.ty(*arm)).collect();
        let numbers = types.iter().map(|it| self.unboxed(it)).collect::<Option<Vec<_>>>();
        let is_mixed = types.iter().any(|it| *it != types[0]);
        let promoted = numbers.filter(|_| is_mixed).and_then(|numbers| self.promote_arms(&arms, &numbers));
        if let Some(promoted) = promoted.filter(|_| self.is_java()) {
            arms.iter().for_each(|arm| self.settle(*arm, &Type::Primitive(promoted)));
            self.tree[id].ty = Type::Primitive(promoted);
            return;
        }
        let ty = types.into_iter().reduce(|a, b| self.either(&a, &b)).unwrap_or_default();
        if promoted.is_some() && ty == Type::Dynamic {
            let message = "these values keep their own types in the leat dialect, where Java gives them one";
            self.differs(message, self.tree[id].span, "numbers of different types");
        }
        if ty.primitive().is_none() {
            self.lambdas.arms.insert(id, arms);
        }
        self.tree[id].ty = ty;
    }

    fn require_value_in_java(&mut self, id: ExpressionId) {
        if self.is_java() && matches!(self.tree[id].kind, ExpressionKind::Call(_)) {
            self.require_value(id);
        }
    }

    fn promote_arms(&self, arms: &[ExpressionId], numbers: &[Primitive]) -> Option<Primitive> {
        let takes_all = |to: &Primitive| {
            let is_constant = |arm| self.constant_value(arm).is_some() && self.narrows(arm, *to);
            let takes = |(arm, own): (&ExpressionId, &Primitive)| {
                widens(*own, *to) || *own == Primitive::Int && is_constant(*arm)
            };
            (*to == Primitive::Int || numbers.contains(to)) && arms.iter().zip(numbers).all(takes)
        };
        use Primitive::{Boolean, Byte, Char, Double, Float, Int, Long, Short};
        [Boolean, Byte, Short, Char, Int, Long, Float, Double].into_iter().find(takes_all)
    }

    /// An operand of a type that the operator cannot take.
    pub(super) fn bad_operand(&mut self, symbol: &str, id: ExpressionId) {
        let Expression { ref ty, span, .. } = self.tree[id];
        let is_vague = ty.is("Object") || ty.is("Number") || matches!(ty, Type::Parameter(_) | Type::Intersection(_));
        if self.wants_mistakes() && (self.is_java() || !is_vague) {
            let mut diagnostic = error(format!("`{symbol}` cannot take {}", self.known.a(ty)), span, "this operand");
            diagnostic.help = match symbol {
                "<" | "<=" | ">" | ">=" if self.known.as_named(ty, "Comparable").is_some() => {
                    Some(format!("write `a.compareTo(b) {symbol} 0`"))
                }
                _ => self.conversion_advice(ty, &Type::INT),
            };
            self.mistake(diagnostic);
        }
    }
}
