//! An enum's constants, `values` and `valueOf`.

use arcstr::ArcStr;

use crate::compile::body::BodyKind;
use crate::compile::functions::Header;
use crate::compile::types::{Declared, NamedType};
use crate::compile::{Compiler, Result};
use crate::source::Span;
use crate::syntax::ast::{EnumConstant, Name, Parameter};
use crate::value::{ElementType, Value};
use crate::vm::bytecode::{Bank, Callee, Conversion, Index, Instruction, NewArray, Operand};
use crate::vm::{FieldSite, intrinsics};

/// The hidden fields that every constant starts with.
pub const ENUM_FIELDS: [&str; 2] = ["$name", "$ordinal"];

impl Compiler<'_> {
    pub(super) fn declare_constants(&mut self, class: Index, constants: &[EnumConstant]) {
        self.need_static_initializer(class);
        for constant in constants {
            self.declare_static(class, &constant.name.text, Declared::Any);
            self.class_mut(class).constants.push(constant.name.text.clone());
            self.known.enum_constants.insert(constant.name.text.clone());
        }
        let (values, value_of) = self.enum_methods(class);
        self.declare_overload(values, "values", &[]);
        self.declare_overload(value_of, "valueOf", &[name_parameter()]);
    }

    pub(super) fn create_constants(&mut self, class: Index, constants: &[EnumConstant]) -> Result<()> {
        for (ordinal, constant) in constants.iter().enumerate() {
            let (mark, span) = (self.body.top, constant.name.span);
            let subclass = constant
                .body
                .as_ref()
                .map(|body| self.anonymous_class(NamedType::Script(class), body, span))
                .transpose()?;
            let object = self.allocate_object(subclass.unwrap_or(class), None, span)?;
            for (field, value) in
                ENUM_FIELDS.into_iter().zip([Value::from(constant.name.text.as_str()), ordinal.into()])
            {
                let value = self.body.constant(value);
                self.set_field(object, FieldSite::new(field), value, Conversion::Assign, span);
            }
            let object = match subclass {
                Some(subclass) => self.construct_anonymous(subclass, object, &constant.arguments, span)?,
                None => self.call_constructor(class, object, &constant.arguments, mark, span)?,
            };
            self.set_static(self.class(class).statics[&constant.name.text], object);
            self.body.top = mark;
        }
        Ok(())
    }

    /// Their own code has no place in the text, so that an error points at the call.
    pub(super) fn define_enum_methods(&mut self, class: Index, span: Span) -> Result<()> {
        let (values, value_of) = self.enum_methods(class);
        self.define(values, Header::new(BodyKind::Static, "values", &[], span), |compiler| {
            let mark = compiler.body.top;
            compiler.push_constants(class)?;
            let element = ElementType::Named(compiler.class(class).simple_name.as_str().into());
            let array = Box::new(NewArray::Of(element, compiler.body.since(mark)));
            let value = compiler.body.produce(mark, Span::NONE, |to| Instruction::NewArray { to, array });
            compiler.body.emit(Instruction::Return { value, may_be_void: false }, Span::NONE);
            Ok(())
        })?;
        self.define(value_of, Header::new(BodyKind::Static, "valueOf", &[name_parameter()], span), |compiler| {
            let mark = compiler.body.top;
            let enum_name = compiler.body.constant(compiler.class(class).name.replace('$', "."));
            compiler.body.push_copy(Operand::new(Bank::Argument, 0));
            compiler.body.push_copy(enum_name);
            compiler.push_constants(class)?;
            let value =
                compiler.body.call(mark, Callee::Native(&intrinsics::VALUE_OF), compiler.body.since(mark), Span::NONE);
            compiler.body.emit(Instruction::Return { value, may_be_void: false }, Span::NONE);
            Ok(())
        })
    }

    fn enum_methods(&mut self, class: Index) -> (Index, Index) {
        (self.method_index(class, &"values".into(), true), self.method_index(class, &"valueOf".into(), true))
    }

    fn push_constants(&mut self, class: Index) -> Result<()> {
        self.initialize(class, Span::NONE);
        for name in self.class(class).constants.clone() {
            let mark = self.body.top;
            let constant = self.read_variable(self.class(class).statics[&name], Span::NONE)?.operand;
            self.body.push(constant, mark);
        }
        Ok(())
    }
}

fn name_parameter() -> Parameter {
    Parameter { declared_type: None, name: Name { text: ArcStr::from("name"), span: Span::NONE }, is_varargs: false }
}
