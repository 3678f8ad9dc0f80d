//! Finds the type arguments of one call, from its arguments and from the type that its result should have.
//!
//! Nothing here fails. Whether the arguments fit is asked afterwards, of the types that were found.

use super::Type;
use crate::analyze::Analyzer;

#[derive(Clone, Default)]
pub struct Inference {
    variables: Vec<Bounds>,
}

#[derive(Clone, Default)]
struct Bounds {
    /// As declared. It may mention variables.
    declared: Type,
    equal: Option<Type>,
    /// What the values that flow into it have in common.
    lower: Option<Type>,
    upper: Option<Type>,
    /// What the wanted result asks it to be. Arguments that disagree win.
    wanted: Option<Type>,
}

/// How the type that was met relates to the one in the signature.
#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Equal,
    Below,
    Above,
}

/// How many declared bounds are followed, one through another.
const DEEPEST: usize = 2;

impl Inference {
    pub fn new(bounds: impl IntoIterator<Item = Type>) -> Inference {
        Inference { variables: bounds.into_iter().map(|declared| Bounds { declared, ..Bounds::default() }).collect() }
    }

    /// Takes the type arguments that a call writes out.
    pub fn fix(&mut self, arguments: &[Type]) {
        for (variable, argument) in self.variables.iter_mut().zip(arguments) {
            variable.equal = Some(argument.bare().clone());
        }
    }

    /// Takes the type that the result should have.
    pub fn want(&mut self, analyzer: &Analyzer, result: &Type, wanted: &Type) {
        if wanted.primitive().is_none() {
            self.relate(analyzer, result, wanted, Relation::Above, true, 0);
        }
    }

    /// Takes the type of a value that is passed as `parameter`, or that a lambda returns as it.
    pub fn pass(&mut self, analyzer: &Analyzer, parameter: &Type, argument: &Type) {
        self.relate(analyzer, parameter, argument, Relation::Below, false, 0);
    }

    /// Takes the type that a lambda or a method declares for what it is given as `parameter`.
    pub fn receive(&mut self, analyzer: &Analyzer, parameter: &Type, declared: &Type) {
        self.relate(analyzer, parameter, declared, Relation::Above, false, 0);
    }

    fn relate(&mut self, analyzer: &Analyzer, own: &Type, met: &Type, relation: Relation, is_wish: bool, depth: usize) {
        let relation = match (own, met) {
            (Type::Extends(_), _) | (_, Type::Super(_)) if !matches!(own, Type::Super(_)) => Relation::Below,
            (Type::Super(_), _) => Relation::Above,
            (_, Type::Extends(_)) if is_wish => Relation::Above,
            _ => relation,
        };
        let (own, met) = (own.bare(), met.bare());
        if matches!(met, Type::Unknown | Type::Null | Type::Void)
            || !own.mentions(&|it| matches!(it, Type::Variable(_)))
        {
            return;
        }
        match (own, met) {
            (Type::Variable(variable), _) => self.bound(analyzer, *variable, &met.boxed(), relation, is_wish, depth),
            (_, Type::Dynamic) if is_wish => {}
            (_, Type::Dynamic) => {
                for part in own.parts() {
                    self.relate(analyzer, part, met, relation, is_wish, depth);
                }
            }
            (Type::Array(own), Type::Array(met)) if met.primitive().is_none() => {
                self.relate(analyzer, own, met, relation, is_wish, depth);
            }
            (Type::Intersection(parts), _) => {
                parts.iter().for_each(|part| self.relate(analyzer, part, met, relation, is_wish, depth));
            }
            (Type::Class(class, _), _) => {
                let known = &analyzer.known;
                let downward = || Some((known.as_class(own, met.class()?)?, met.clone()));
                let Some((own, met)) = known.as_class(met, *class).map(|met| (own.clone(), met)).or_else(downward)
                else {
                    return self.relate_functions(analyzer, own, met, is_wish, depth);
                };
                for (position, own) in own.parts().iter().enumerate() {
                    let met = met.parts().get(position).unwrap_or(&Type::Dynamic);
                    self.relate(analyzer, own, met, Relation::Equal, is_wish, depth);
                }
            }
            _ => {}
        }
    }

    /// A function of no interface or of another one, as the leat dialect allows.
    fn relate_functions(&mut self, analyzer: &Analyzer, own: &Type, met: &Type, is_wish: bool, depth: usize) {
        let result = match met {
            Type::Function(parts) => parts.last().cloned(),
            _ => analyzer.known.function_of(met).map(|(_, signature)| signature.result),
        };
        if let Some(((_, own), result)) = analyzer.known.function_of(own).zip(result).filter(|_| depth < DEEPEST) {
            self.relate(analyzer, &own.result, &result, Relation::Below, is_wish, depth + 1);
        }
    }

    fn bound(&mut self, analyzer: &Analyzer, at: usize, met: &Type, relation: Relation, is_wish: bool, depth: usize) {
        let Some(variable) = self.variables.get_mut(at) else { return };
        match relation {
            _ if is_wish && met.is_open() => return,
            Relation::Above if met.is_open() => _ = variable.upper.get_or_insert(Type::Dynamic),
            Relation::Above => {
                if variable.upper.as_ref().is_none_or(|upper| analyzer.is_subtype(met, upper)) {
                    variable.upper = Some(met.clone());
                }
            }
            _ if is_wish => _ = variable.wanted.get_or_insert_with(|| met.clone()),
            Relation::Equal if *met != Type::Dynamic => {
                variable.equal = Some(variable.equal.take().map_or_else(|| met.clone(), |it| fill(analyzer, &it, met)));
            }
            _ => {
                variable.lower =
                    Some(variable.lower.take().map_or_else(|| met.clone(), |it| analyzer.common(&it, met)));
            }
        }
        if depth < DEEPEST && !met.is_open() {
            // `M extends Map<K, V>` says what `K` and `V` are once `M` is known. `T extends Comparable<T>` says nothing new.
            let declared = variable.declared.map(&|it| (*it == Type::Variable(at)).then_some(Type::Unknown));
            self.relate(analyzer, &declared, met, Relation::Below, is_wish || relation == Relation::Above, depth + 1);
        }
    }

    /// The type with what is known so far in place of the variables.
    pub fn solve(&self, analyzer: &Analyzer, ty: &Type) -> Type {
        self.solve_within(analyzer, ty, false, 0)
    }

    /// The same for what a lambda should return. A bound stands in for a variable of which nothing is known.
    pub fn suggest(&self, analyzer: &Analyzer, ty: &Type) -> Type {
        self.solve_within(analyzer, ty, true, 0)
    }

    fn solve_within(&self, analyzer: &Analyzer, ty: &Type, uses_bounds: bool, depth: usize) -> Type {
        let solved = ty.map(&|part| {
            let Type::Variable(at) = part else { return None };
            let Some(variable) = self.variables.get(*at) else { return Some(Type::Unknown) };
            let found = variable.solution(analyzer);
            // That a result is wanted as an `Object` does not make a collector's container one.
            let is_only_bounded = [&variable.equal, &variable.lower, &variable.wanted].iter().all(|it| it.is_none());
            if uses_bounds && is_only_bounded && matches!(&found, Type::Class(_, arguments) if arguments.is_empty()) {
                return Some(Type::Extends(found.into()));
            }
            if depth == DEEPEST || found == Type::Unknown && !uses_bounds || !found.mentions(&|it| *it == Type::Unknown)
            {
                return Some(found);
            }
            Some(fill(analyzer, &found, &self.solve_within(analyzer, &variable.declared, false, depth + 1)))
        });
        solved.bounded()
    }

    /// Whether a variable in the type is one of which nothing at all is known.
    pub fn is_blank(&self, ty: &Type) -> bool {
        let is_blank = |it: &Bounds| [&it.equal, &it.lower, &it.upper, &it.wanted].iter().all(|it| it.is_none());
        ty.mentions(&|part| matches!(part, Type::Variable(at) if self.variables.get(*at).is_some_and(is_blank)))
    }

    /// A type argument that is not within its bound, with that bound.
    pub fn violation(&self, analyzer: &Analyzer) -> Option<(Type, Type)> {
        self.variables.iter().find_map(|variable| {
            let found = variable.equal.as_ref().or(variable.lower.as_ref())?;
            let bound = Type::of(variable.declared.class()?);
            analyzer.fit(found, &bound).is_none().then(|| (found.clone(), bound))
        })
    }
}

impl Bounds {
    fn solution(&self, analyzer: &Analyzer) -> Type {
        let found = match (&self.equal, &self.lower, &self.wanted) {
            (Some(equal), ..) => equal,
            (None, Some(lower), Some(wanted)) if analyzer.is_subtype(lower, wanted) => wanted,
            (None, Some(lower), _) => lower,
            (None, None, wanted) => wanted.as_ref().or(self.upper.as_ref()).unwrap_or(&Type::Unknown),
        };
        [&self.lower, &self.wanted, &self.upper]
            .into_iter()
            .flatten()
            .fold(found.clone(), |it, more| fill(analyzer, &it, more))
    }
}

/// `own` with its unknown parts taken from `other`: an `ArrayList<?>` that is a `List<String>` holds strings.
fn fill(analyzer: &Analyzer, own: &Type, other: &Type) -> Type {
    let other = other.bare();
    match (own, other) {
        (Type::Unknown, _) => other.clone(),
        _ if !own.mentions(&|it| *it == Type::Unknown) => own.clone(),
        (Type::Array(own), Type::Array(other)) => fill(analyzer, own, other).array(),
        (Type::Class(class, arguments), Type::Class(..)) => {
            let mut inference = Inference::new(vec![Type::Unknown; arguments.len()]);
            let pattern = Type::Class(*class, (0..arguments.len()).map(Type::Variable).collect());
            inference.relate(analyzer, &pattern, other, Relation::Equal, false, DEEPEST);
            let filled = arguments.iter().zip(&inference.variables).map(|(own, found)| {
                let found = found.equal.as_ref().or(found.lower.as_ref()).or(found.upper.as_ref());
                found.map_or_else(|| own.clone(), |found| fill(analyzer, own, found))
            });
            Type::Class(*class, filled.collect())
        }
        _ => own.clone(),
    }
}
