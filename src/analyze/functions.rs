//! Named functions, and what all bodies have in common.

use arcstr::ArcStr;

use super::declarations::{Change, FunctionInfo};
use super::flow::Flow;
use super::statements::Target;
use super::tree::{
    BlockId, Body, BodyId, BodyKind, ExpressionId, ExpressionKind, Parameter, Statement, StatementKind, VariableId,
};
use super::types::{Primitive, Signature, Type, erased_name};
use super::{Analyzer, ClassId, FunctionId, GroupId, error};
use crate::library::TypeTest;
use crate::source::Span;
use crate::syntax::ast::{self, Modifiers, Name};
use crate::value::{Conversion, Effects, ElementType};

/// The body that is being read.
#[derive(Default)]
pub struct Open {
    pub id: BodyId,
    /// Whether it is the top-level code, or a lambda written directly in that.
    pub is_top_level: bool,
    /// Whether it is a constructor or an initializer, and so may give final fields their values.
    pub is_initializer: bool,
    /// The final fields that it assigns anywhere.
    pub assigned_finals: foldhash::HashSet<ArcStr>,
    pub returns: Returns,
    /// The values of its `return` statements.
    pub results: Vec<ExpressionId>,
    /// Where it ends without a value, if it can.
    pub ends_empty: Option<Span>,
    /// The statements of the innermost block so far.
    pub statements: Vec<Statement>,
    pub targets: Vec<Target>,
    pub flow: Flow,
    /// The checked exceptions that nothing has caught so far. A dynamic one stands for any.
    pub thrown: Vec<(Type, Span)>,
    /// In a record's canonical constructor, the variables that become its fields.
    pub record_fields: Vec<(ArcStr, VariableId)>,
    /// In a record's other constructors, the variable that stands for `this`.
    pub record: Option<VariableId>,
}

#[derive(Clone, Default)]
pub enum Returns {
    #[default]
    Anything,
    /// It is a lambda, whose results are checked once its interface is certain.
    Wanted(Type),
    Declared(Type),
    /// It is a constructor of this class.
    Constructed(ClassId),
}

/// What a named function is, apart from its body.
pub struct Heading<'a> {
    pub name: &'a Name,
    pub class: Option<ClassId>,
    pub modifiers: Modifiers,
    pub type_parameters: &'a [ast::TypeParameter],
    pub parameters: &'a [ast::Parameter],
    pub result: Option<&'a ast::Type>,
    pub throws: &'a [ast::Type],
    pub is_abstract: bool,
}

impl<'a> Heading<'a> {
    pub fn new(name: &'a Name, class: Option<ClassId>, parameters: &'a [ast::Parameter]) -> Self {
        let modifiers = Modifiers { is_public: true, ..Modifiers::default() };
        let (type_parameters, result, throws, is_abstract) = Default::default();
        Heading { name, class, modifiers, type_parameters, parameters, result, throws, is_abstract }
    }

    pub fn of(function: &'a ast::Function, class: Option<ClassId>) -> Self {
        Heading {
            modifiers: function.modifiers,
            type_parameters: &function.type_parameters,
            result: function.return_type.as_ref(),
            throws: &function.throws,
            is_abstract: function.body.is_none(),
            ..Heading::new(&function.name, class, &function.parameters)
        }
    }
}

impl Analyzer<'_> {
    pub(super) fn emit(&mut self, kind: StatementKind, span: Span) {
        self.open.statements.push(Statement { kind, span });
    }

    /// The statements that `analyze` emits.
    pub(super) fn block(&mut self, analyze: impl FnOnce(&mut Self)) -> BlockId {
        let outer = std::mem::take(&mut self.open.statements);
        analyze(self);
        self.tree.blocks.push(std::mem::replace(&mut self.open.statements, outer));
        BlockId(self.tree.blocks.len() as u32 - 1)
    }

    pub(super) fn note_effects(&mut self, effects: Effects) {
        let body = &mut self.tree[self.open.id];
        body.effects = body.effects.max(effects);
    }

    /// Reads a new body in a scope of its own, and gives what was found out about it.
    pub(super) fn body(
        &mut self,
        kind: BodyKind,
        returns: Returns,
        span: Span,
        analyze: impl FnOnce(&mut Self),
    ) -> Open {
        let id = BodyId(self.tree.bodies.len() as u32);
        self.tree.bodies.push(Body::new(kind, Some(self.open.id), BlockId(0), span));
        let is_top_level = self.open.is_top_level && kind == BodyKind::Lambda;
        let outer = std::mem::replace(&mut self.open, Open { id, is_top_level, returns, ..Open::default() });
        self.tree[id].statements = self.block(|analyzer| analyzer.scoped(analyze));
        std::mem::replace(&mut self.open, outer)
    }

    /// Makes the functions among these statements known, before any body is read.
    pub(super) fn declare_functions(&mut self, statements: &[ast::Statement]) {
        for statement in statements {
            let ast::StatementKind::Function(function) = &statement.kind else { continue };
            let (name, unused) = (function.name.text.clone(), self.known.groups.len() as GroupId);
            let group = *match self.scopes.last_mut() {
                Some(scope) => scope.functions.entry(name.clone()).or_insert(unused),
                None => self.unit_mut().functions.entry(name.clone()).or_insert(unused),
            };
            if group == unused {
                self.known.new_group();
                if self.scopes.is_empty() && self.is_main_unit() {
                    self.known.changes.push(Change::Function(name));
                }
            }
            if !self.scopes.is_empty() {
                let nested = error("a method cannot be declared inside a block", function.name.span, "declared here");
                self.not_java(nested.help("move it out, or write a lambda"));
            }
            self.declare_overload(group, &Heading::of(function, None));
        }
    }

    /// Adds an overload to its group, in place of any whose parameters are written the same.
    pub(super) fn declare_overload(&mut self, group: GroupId, heading: &Heading) -> FunctionId {
        self.is_halted(1);
        let mut type_parameters = self.new_type_parameters(heading.type_parameters);
        let signature = self.generic(&type_parameters.clone(), |analyzer| {
            analyzer.read_bounds(&mut type_parameters, heading.type_parameters);
            Signature {
                type_parameters,
                parameters: heading.parameters.iter().map(|it| analyzer.parameter_type(it)).collect(),
                is_variadic: heading.parameters.last().is_some_and(|last| last.is_varargs),
                result: analyzer.declared(heading.result),
                throws: heading.throws.iter().map(|it| analyzer.declared(Some(it))).collect(),
            }
        });
        let (id, written) = (self.known.functions.len() as FunctionId, self.written_parameters(heading.parameters));
        let shown = written.iter().zip(heading.parameters).map(|(ty, it)| format!("{ty} {}", it.name.text));
        let shown = shown.map(|it| it.trim_start().to_owned()).collect::<Vec<_>>().join(", ");
        let earlier = self.find_overload(group, &written);
        let overloads = &mut self.known.groups[group as usize];
        let position = earlier.map_or(overloads.len(), |(position, _)| position);
        overloads.resize(overloads.len().max(position + 1), id);
        overloads[position] = id;
        self.known.overloads.insert((group, written.clone()), position);
        let replaces = earlier.map(|(_, earlier)| earlier);
        self.known.changes.push(Change::Overload(group, position, replaces));
        if heading.class.is_some() && replaces.is_some() {
            let twice = format!("`{}` is declared twice with the same parameters", heading.name.text);
            self.not_java(error(twice, heading.name.span, "the second time"));
        }
        self.known.functions.push(FunctionInfo {
            name: heading.name.text.clone(),
            span: heading.name.span,
            group,
            class: heading.class,
            modifiers: heading.modifiers,
            signature,
            written,
            shown: format!("{}({shown})", heading.name.text),
            is_typed: heading.result.is_some(),
            is_abstract: heading.is_abstract,
            overrides: Vec::new(),
            overloads_library: false,
            replaces: replaces.map(|earlier| self.known.first_id(earlier)),
        });
        id
    }

    fn parameter_type(&mut self, parameter: &ast::Parameter) -> Type {
        if parameter.declared_type.is_none() && parameter.name.span.is_shown() {
            let untyped = error(format!("`{}` needs a type", parameter.name.text), parameter.name.span, "has none");
            self.not_java(untyped.help("only the parameters of a lambda may leave theirs out"));
        }
        match self.declared(parameter.declared_type.as_ref()) {
            array @ Type::Array(_) => array,
            _ if parameter.is_varargs => Type::Dynamic.array(),
            other => other,
        }
    }

    /// What tells overloads apart. In the Java dialect `<T extends A> f(T)` and `<T extends B> f(T)` are two.
    pub(super) fn written_parameters(&self, parameters: &[ast::Parameter]) -> Vec<String> {
        let written = |parameter: &ast::Parameter| {
            let written = parameter.declared_type.as_ref()?;
            let name = erased_name(&written.kind, written.dimensions.saturating_sub(parameter.is_varargs.into()));
            let name = if self.is_java() {
                name
            } else {
                name.replacen("float", "double", usize::from(name.starts_with("float")))
            };
            Some(if parameter.is_varargs { name + "..." } else { name })
        };
        parameters.iter().map(|it| written(it).unwrap_or_default()).collect()
    }

    fn find_overload(&self, group: GroupId, written: &[String]) -> Option<(usize, FunctionId)> {
        let position = *self.known.overloads.get(&(group, written.to_vec()))?;
        let found =
            self.known.overloads(group).get(position).filter(|it| self.known.function(**it).written == written)?;
        Some((position, *found))
    }

    /// The overload that was declared with these parameters at this place, unless a later one has replaced it.
    pub(super) fn declared_at(&self, group: GroupId, parameters: &[ast::Parameter], span: Span) -> Option<FunctionId> {
        let (_, id) = self.find_overload(group, &self.written_parameters(parameters))?;
        (self.known.function(id).span == span).then_some(id)
    }

    pub(super) fn define_function(&mut self, function: &ast::Function) {
        let functions = self.scopes.last().map_or(&self.unit().functions, |scope| &scope.functions);
        let (Some(&group), Some(block)) = (functions.get(&function.name.text), &function.body) else { return };
        let Some(id) = self.declared_at(group, &function.parameters, function.name.span) else { return };
        let kind = if self.scopes.is_empty() { BodyKind::Static } else { BodyKind::LocalFunction(group) };
        self.require_result_type(function);
        self.define(id, kind, &function.parameters, |analyzer| {
            analyzer.statements(&block.statements);
            analyzer.end_function(block.span);
        });
    }

    pub(super) fn require_result_type(&mut self, function: &ast::Function) {
        if function.return_type.is_none() {
            let untyped =
                error(format!("`{}` needs a result type", function.name.text), function.name.span, "has `var`");
            self.not_java(untyped.help("write the type that it returns, or `void`"));
        }
    }

    /// Reads the body of one overload.
    pub(super) fn define(
        &mut self,
        id: FunctionId,
        kind: BodyKind,
        parameters: &[ast::Parameter],
        analyze: impl FnOnce(&mut Self),
    ) {
        let FunctionInfo { signature, span, is_typed, .. } = self.known.function(id).clone();
        let returns = if is_typed { Returns::Declared(signature.result) } else { Returns::Anything };
        let open = self.generic(&signature.type_parameters, |analyzer| {
            analyzer.body(kind, returns, span, |analyzer| {
                analyzer.tree[analyzer.open.id].function = Some(id);
                analyzer.parameters(parameters, &signature.parameters);
                analyze(analyzer);
            })
        });
        if !matches!(open.returns, Returns::Constructed(_)) && !is_typed {
            let results = open.results.iter().map(|it| self.ty(*it)).reduce(|a, b| self.either(&a, &b));
            let result = results.filter(|it| open.ends_empty.is_none() && *it != Type::Null);
            self.known.functions[id as usize].signature.result = result.unwrap_or_default();
        }
        self.require_handled(&open.thrown, &signature.throws, false);
    }

    /// The closing brace of a function with a result must be out of reach.
    pub(super) fn end_function(&mut self, block: Span) {
        let brace = Span { start: block.end.saturating_sub(1), ..block };
        if self.open.flow.is_dead {
            return;
        }
        self.open.ends_empty.get_or_insert(brace);
        if let Returns::Declared(result) = &self.open.returns
            && *result != Type::Void
        {
            let message = format!("this method must return {}", self.known.a(result));
            self.mistake(
                error(message, brace, "it can get here without a `return`").help("return a value on every path"),
            );
        }
    }

    /// Declares the parameters of the open body. `types` are theirs, whether they are written or not.
    pub(super) fn parameters(&mut self, parameters: &[ast::Parameter], types: &[Type]) {
        for (parameter, ty) in parameters.iter().zip(types) {
            let written = parameter.declared_type.as_ref();
            let mut declared = self.bind(&parameter.name, ty, written.is_some());
            self.uses(declared.variable).is_final = parameter.is_final;
            self.uses(declared.variable).may_be_function = written.is_none();
            let test = written.and_then(|written| {
                let dimensions = written.dimensions.saturating_sub(parameter.is_varargs.into());
                self.find_type_test(&ast::Type { dimensions, ..written.clone() })
            });
            declared.declared = test.unwrap_or(TypeTest::Any);
            let element = |array| self.element_type(array, 1);
            let variadic = parameter.is_varargs.then(|| written.map_or(ElementType::Named("Object".into()), element));
            let body = &mut self.tree[self.open.id];
            body.parameters.push(declared);
            body.variadic = variadic;
        }
    }

    /// Declares a variable that is handed its value, as a parameter or the variable of a for-each loop is.
    pub(super) fn bind(&mut self, name: &Name, ty: &Type, is_typed: bool) -> Parameter {
        let mut variable = self.declare(name, ty.clone(), is_typed);
        let conversion = match ty.primitive() {
            Some(primitive) if is_typed => Some((self.stored(primitive), Conversion::Assign)),
            // A `DoubleUnaryOperator` may be called with an integer.
            Some(primitive @ (Primitive::Double | Primitive::Float)) => {
                Some((self.stored(primitive), Conversion::Inferred))
            }
            _ => None,
        };
        if let Some(interface) = self.adopting_interface(ty).filter(|_| is_typed) {
            let given = self.hidden_variable(ty.clone());
            let value = self.add(ExpressionKind::Variable(given), ty.clone(), name.span);
            let adopted = self.add(ExpressionKind::Adopt(interface, value), ty.clone(), name.span);
            self.emit(StatementKind::Declare(variable, adopted), name.span);
            variable = given;
        }
        Parameter { variable, conversion, declared: TypeTest::Any }
    }
}
