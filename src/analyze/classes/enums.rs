//! An enum's constants, `values` and `valueOf`.

use crate::analyze::calls::{Arguments, Site};
use crate::analyze::declarations::Global;
use crate::analyze::functions::Heading;
use crate::analyze::tree::{BodyKind, ExpressionId, ExpressionKind, StatementKind};
use crate::analyze::types::Type;
use crate::analyze::{Analyzer, ClassId, FunctionId};
use crate::library::intrinsics;
use crate::source::Span;
use crate::syntax::ast::{EnumConstant, Modifiers, Name, Parameter};
use crate::value::ElementType;

impl Analyzer<'_> {
    pub(super) fn declare_constants(&mut self, class: ClassId, constants: &[EnumConstant]) {
        self.need_static_initializer(class);
        let (ty, modifiers) = (
            Type::script(class),
            Modifiers { is_public: true, is_static: true, is_final: true, ..Modifiers::default() },
        );
        for name in constants.iter().map(|constant| &constant.name.text) {
            self.declare_static(
                class,
                Global { name: name.clone(), ty: ty.clone(), is_typed: true, modifiers, ..Global::default() },
            );
            self.known.class_mut(class).constants.push(name.clone());
            *self.known.enum_constants.entry(name.clone()).or_default() += 1;
        }
        for (name, parameters, result) in
            [("values", vec![], ty.clone().array()), ("valueOf", vec![name_parameter()], ty)]
        {
            let name = Name { text: name.into(), span: self.known.class(class).span };
            let group = self.method_group(class, &name.text, true);
            let id =
                self.declare_overload(group, &Heading { modifiers, ..Heading::new(&name, Some(class), &parameters) });
            let function = &mut self.known.functions[id as usize];
            function.signature.parameters.fill(Type::string());
            (function.signature.result, function.is_typed) = (result, true);
        }
    }

    pub(super) fn create_constants(&mut self, class: ClassId, constants: &[EnumConstant]) {
        let ty = Type::script(class);
        for (ordinal, constant) in constants.iter().enumerate() {
            let span = constant.name.span;
            let site = Site::new(&constant.name, Arguments::Written(&constant.arguments), &Type::Void, span);
            let named = |analyzer: &mut Self, object| {
                let name = analyzer.constant(constant.name.text.as_str(), Type::string(), span);
                let ordinal = analyzer.constant(ordinal, Type::INT, span);
                analyzer.intrinsic(&intrinsics::NAME_CONSTANT, vec![object, name, ordinal], Type::script(class), span)
            };
            let made = match &constant.body {
                Some(members) => self.anonymous_object(&ty, members, &site, named),
                None => {
                    let object = self.allocate(class, None, span);
                    let object = named(self, object);
                    self.call_constructor(&ty, Some(object), &site)
                }
            };
            let object = self.recover_call(made, &site);
            self.set_static(self.known.class(class).statics[&constant.name.text], object);
        }
    }

    /// Their own code has no place in the text, so that an error points at the call.
    pub(super) fn define_enum_methods(&mut self, class: ClassId) {
        let (ty, span) = (Type::script(class), Span::NONE);
        if let Some(id) = self.enum_method(class, "values", &[]) {
            self.define(id, BodyKind::Static, &[], |analyzer| {
                let element = ElementType::Named(analyzer.known.class(class).simple_name.as_str().into());
                let array = ExpressionKind::Array(element, analyzer.constants_of(class));
                let array = analyzer.add(array, ty.clone().array(), span);
                analyzer.emit(StatementKind::Return(Some(array)), span);
            });
        }
        let parameters = [name_parameter()];
        if let Some(id) = self.enum_method(class, "valueOf", &parameters) {
            self.define(id, BodyKind::Static, &parameters, |analyzer| {
                let mut arguments: Vec<_> =
                    analyzer.own_parameters(&parameters).into_iter().map(|it| analyzer.variable(it, span)).collect();
                arguments.push(analyzer.constant(
                    analyzer.known.class(class).name.replace('$', "."),
                    Type::string(),
                    span,
                ));
                arguments.extend(analyzer.constants_of(class));
                let found = analyzer.intrinsic(&intrinsics::VALUE_OF, arguments, ty, span);
                analyzer.emit(StatementKind::Return(Some(found)), span);
            });
        }
    }

    /// `None` if the script has declared its own.
    fn enum_method(&mut self, class: ClassId, name: &str, parameters: &[Parameter]) -> Option<FunctionId> {
        let group = self.method_group(class, &name.into(), true);
        self.declared_at(group, parameters, self.known.class(class).span)
    }

    fn constants_of(&mut self, class: ClassId) -> Vec<ExpressionId> {
        self.initialize(class, Span::NONE);
        let names = self.known.class(class).constants.clone();
        let read = |name| {
            let variable = self.variable_of(self.known.class(class).statics[&name]);
            self.variable(variable, Span::NONE)
        };
        names.into_iter().map(read).collect()
    }
}

fn name_parameter() -> Parameter {
    Parameter {
        declared_type: None,
        name: Name { text: "name".into(), span: Span::NONE },
        is_varargs: false,
        is_final: false,
    }
}
