//! The instructions that make or check strings, objects and functions. They are rarer, and run outside the loop.

use std::sync::{Arc, LazyLock};

use super::bytecode::{Instruction, NewArray, NewRecord, Register};
use super::frame::Frame;
use crate::library::intrinsics::WRAPPED_FUNCTION;
use crate::library::lang;
use crate::value::arithmetic::{Operator, concatenate};
use crate::value::{Array, Class, Ctx, ElementType, Error, Function, Object, Record, Result, Value, exception};

impl Frame<'_> {
    #[inline(never)]
    pub fn new_record(&self, registers: &mut [Value], record: &NewRecord, to: Register) -> Result<()> {
        let (class, fields) = (self.instance()?.class(record.class).clone(), record.fields);
        let record = match fields.first.as_register().filter(|_| fields.count > 1) {
            // Several fields are in registers of their own, which nothing reads again.
            Some(first) => {
                let fields = &mut registers[first as usize..][..fields.count as usize];
                Record::new(class, fields.iter_mut().map(|field| std::mem::take(field).moved()))
            }
            None => Record::new(class, self.slice(registers, fields).iter().map(|field| field.clone().moved())),
        };
        registers[to as usize].assign(record.into());
        Ok(())
    }

    #[inline(never)]
    pub fn execute_rare(&self, cx: &mut Ctx, registers: &mut [Value], instruction: &Instruction) -> Result<()> {
        let (get, all) = (|operand| self.get(registers, operand), |operands| self.slice(registers, operands));
        let (to, result) = match *instruction {
            Instruction::Concatenate { to, parts } => (to, concatenate(cx, all(parts))?),
            Instruction::Append { to, left, right } => match (get(left), get(right)) {
                (left @ Value::Null, right) | (left, right @ Value::Null) => (to, concatenate(cx, [left, right])?),
                (left, right) => (to, Operator::Add.apply(cx, left, right)?),
            },
            Instruction::Stringify { to, value } => match get(value) {
                plain if plain.is_plain() => (to, plain.clone()),
                object => (to, cx.show(object)?.into()),
            },
            Instruction::NewCell { to, value } => {
                let cell = Object::new(CELL.clone());
                cell.set(0, get(value).clone());
                (to, cell.into())
            }
            Instruction::GetCell { to, cell } => (to, as_cell(get(cell))?.get(0)),
            Instruction::Closure { to, ref closure } => {
                let captures = closure.captures.iter().map(|capture| self.copy(registers, *capture));
                (to, Function::new(closure.code.clone(), captures).into())
            }
            Instruction::OwnFunction { to } => (to, self.function.map(copy_function).into()),
            Instruction::NamedFunction { to, ref function } => {
                let code = self.instance()?.function(function.group).code();
                (to, Function::new(code, all(function.captures).iter().cloned()).into())
            }
            Instruction::NewObject { to, class } => (to, Object::new(self.instance()?.class(class).clone()).into()),
            Instruction::NewArray { to, ref array } => match &**array {
                NewArray::Of(element, items) => {
                    (to, Array::of(element.clone(), all(*items).iter().cloned().collect())?.into())
                }
                NewArray::Sized(elements, lengths) => (to, new_array(cx, elements, all(*lengths))?),
            },
            Instruction::ClassObject { to, class } => {
                (to, lang::ClassValue::Script(self.instance()?.class(class).clone()).into())
            }
            Instruction::Adopt { to, value, interface } => (to, adopt(get(value), self.instance()?.class(interface))),
            Instruction::InstanceOf { to, value, ref test } => (to, test.matches(cx.dialect, get(value)).into()),
            Instruction::Release { from } => {
                registers[from as usize..self.routine.registers].fill(Value::Null);
                return Ok(());
            }
            Instruction::SetCell { cell, value } => {
                return as_cell(get(cell)).map(|cell| cell.set(0, get(value).clone()));
            }
            Instruction::CheckCast { value, ref test } => return test.check_cast(cx.dialect, get(value)),
            Instruction::CheckNotNull { value } if get(value).is_null() => return Err(Error::null()),
            Instruction::Throw { exception } => {
                return Err(match get(exception) {
                    thrown if exception::as_exception(thrown).is_some() => Error::thrown(thrown.clone()),
                    other => Error::wrong_type("Throwable", other),
                });
            }
            _ => return Ok(()),
        };
        registers[to as usize].assign(result);
        Ok(())
    }
}

fn new_array(cx: &mut Ctx, elements: &[ElementType], lengths: &[Value]) -> Result<Value> {
    let (Some((element, inner)), Some((length, lengths))) = (elements.split_first(), lengths.split_first()) else {
        return Ok(Value::Null);
    };
    let array = Array::new(cx, element.clone(), length.to_int()?)?;
    if !lengths.is_empty() {
        for index in 0..array.len() as i64 {
            array.set(index, &cx.nested(|cx| new_array(cx, inner, lengths))?)?;
        }
    }
    Ok(array.into())
}

static CELL: LazyLock<Arc<Class>> =
    LazyLock::new(|| Arc::new(Class { fields: vec![("$value".into(), None)], ..Class::default() }));

/// A jump past a declaration, as in a `switch`, leaves its variable without a cell.
fn as_cell(value: &Value) -> Result<&Object> {
    match value {
        Value::Object(cell) if Arc::ptr_eq(&cell.class, &CELL) => Ok(cell),
        _ => Err(Error::new("IllegalStateException", "the declaration of this variable was skipped")),
    }
}

fn copy_function(function: &Function) -> Function {
    let mut copy = Function::new(function.code.clone(), function.captures().iter().cloned());
    copy.interface.clone_from(&function.interface);
    copy
}

fn adopt(value: &Value, interface: &Arc<Class>) -> Value {
    match value {
        // The interface's own `apply` must run when the library calls it, so it cannot stay a bare function.
        Value::Function(_) if let Some(field) = interface.field_index(WRAPPED_FUNCTION) => {
            let wrapper = Object::new(interface.clone());
            wrapper.set(field, value.clone());
            wrapper.into()
        }
        Value::Function(function) if !function.interface.as_ref().is_some_and(|own| own.is_a(interface)) => {
            let mut adopted = copy_function(function);
            adopted.interface = Some(interface.clone());
            adopted.into()
        }
        _ => value.clone(),
    }
}
