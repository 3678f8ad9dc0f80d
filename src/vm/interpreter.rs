//! The loop that runs instructions. The common ones are handled in it; the rest are kept out, so that it stays small.

use std::sync::{Arc, LazyLock};

use super::WRAPPED_FUNCTION;
use super::blocks::Flow;
use super::bytecode::{Address, Conversion, Instruction, NewArray};
use super::frame::Frame;
use super::types::{convert, is_stored_as};
use crate::library::{collections, lang};
use crate::value::arithmetic::{Comparison, Unary, concatenate};
use crate::value::{Array, Class, Ctx, ElementType, Error, Function, Object, Record, Result, Value, exception};

impl Frame<'_> {
    /// Runs from `start` until the routine returns or a block is left.
    #[inline(never)]
    pub fn execute(&mut self, cx: &mut Ctx, start: usize) -> Result<Value> {
        let mut next = start;
        Ok(self.interpret(cx, &mut next).map_err(|error| error.at(self.span_before(next)))?.moved())
    }

    #[inline(always)]
    fn interpret(&mut self, cx: &mut Ctx, next: &mut usize) -> Result<Value> {
        let instructions = &*self.routine.instructions;
        loop {
            let instruction = &instructions[*next];
            *next += 1;
            match *instruction {
                Instruction::Move { to, value } => self.values.set(to, self.values.copy(value)),
                Instruction::Binary { to, operator, left, right } => {
                    match (self.values.get(left), self.values.get(right)) {
                        (Value::Int(a), Value::Int(b)) if let Some(int) = operator.on_ints(*a, *b) => {
                            self.values.set(to, Value::Int(int));
                        }
                        (Value::Double(a), Value::Double(b)) if let Some(double) = operator.on_doubles(*a, *b) => {
                            self.values.set(to, Value::Double(double));
                        }
                        (left, right) => self.values.set(to, operator.apply(cx, left, right)?),
                    }
                }
                Instruction::Unary { to, operator, value } => match (operator, self.values.get(value)) {
                    (Unary::Increment, &Value::Int(int)) if int < i64::MAX => self.values.set(to, Value::Int(int + 1)),
                    (_, value) => self.values.set(to, operator.apply(value)?),
                },
                Instruction::Compare { to, comparison, left, right } => {
                    let holds = compare(comparison, self.values.get(left), self.values.get(right))?;
                    self.values.set(to, Value::Bool(holds));
                }
                Instruction::Convert { to, conversion, primitive, value } => match self.values.get(value) {
                    same if conversion != Conversion::Cast && is_stored_as(same, primitive) => {
                        self.values.set(to, self.values.copy(value));
                    }
                    other => self.values.set(to, convert(other, primitive, conversion)?),
                },
                Instruction::Jump { target } => *next = target as usize,
                Instruction::Loop { target } => {
                    cx.tick()?;
                    *next = target as usize;
                }
                Instruction::JumpIf { condition, when, target } => {
                    if self.values.get(condition).to_bool()? == when {
                        jump(next, target);
                    }
                }
                Instruction::Branch { comparison, left, right, when, target } => {
                    if compare(comparison, self.values.get(left), self.values.get(right))? == when {
                        jump(next, target);
                    }
                }
                Instruction::Call { to, ref call } => {
                    let result = self.call(cx, call, *next)?;
                    self.values.set(to, result);
                }
                Instruction::Return { value, may_be_void } => {
                    cx.returned_void &= may_be_void;
                    return Ok(match value.as_register() {
                        Some(register) if !self.has_blocks => {
                            std::mem::take(&mut self.values.registers[register as usize]).moved()
                        }
                        _ => self.values.copy(value),
                    });
                }
                Instruction::ReturnVoid => {
                    cx.returned_void = true;
                    return Ok(Value::Null);
                }
                Instruction::GetGlobal { to, global } => self.values.set(to, self.instance()?.global(global).get()),
                Instruction::SetGlobal { global, value } => {
                    self.instance()?.global(global).set(self.values.copy(value))
                }
                Instruction::Initialize { state, function } => {
                    if !matches!(self.instance()?.global(state).get(), Value::Bool(true)) {
                        self.instance()?.initialize(cx, state, function)?;
                    }
                }
                Instruction::GetField { to, object, ref field } => {
                    self.values.set(to, field.get(cx, self.values.get(object))?)
                }
                Instruction::GetIndex { to, target, key } => {
                    let element = match (self.values.get(target), self.values.get(key)) {
                        (Value::Array(array), key) => array.get(key.to_int()?)?,
                        (target, key) => collections::index_get(cx, target, key)?,
                    };
                    self.values.set(to, element);
                }
                Instruction::SetIndex { target, key, value, conversion } => {
                    set_index(cx, self.values.get(target), self.values.get(key), self.values.get(value), conversion)?;
                }
                Instruction::Block { ref kind, end } => match self.run_block(cx, kind, *next)? {
                    Flow::End => *next = end as usize,
                    Flow::Leave { blocks: 1, target } => *next = target as usize,
                    Flow::Leave { blocks, target } => return Ok(self.leave(blocks - 1, target)),
                    Flow::Return(value) => return Ok(value),
                },
                Instruction::EndBlock => return Ok(self.leave(0, 0)),
                Instruction::Leave { blocks, target } => return Ok(self.leave(blocks, target)),
                _ => self.execute_rare(cx, instruction)?,
            }
        }
    }

    #[inline(never)]
    fn execute_rare(&mut self, cx: &mut Ctx, instruction: &Instruction) -> Result<()> {
        let values = &self.values;
        let (to, result) = match *instruction {
            Instruction::Concatenate { to, parts } => (to, concatenate(cx, values.slice(parts))?),
            Instruction::Stringify { to, value } => match values.get(value) {
                plain if plain.is_plain() => (to, plain.clone()),
                object => (to, cx.show(object)?.into()),
            },
            Instruction::NewCell { to, value } => {
                let cell = Object::new(CELL.clone());
                cell.set(0, values.copy(value));
                (to, cell.into())
            }
            Instruction::GetCell { to, cell } => (to, as_cell(values.get(cell))?.get(0)),
            Instruction::Closure { to, ref closure } => {
                let captures = closure.captures.iter().map(|capture| values.copy(*capture));
                (to, Function::new(closure.code.clone(), captures).into())
            }
            Instruction::OwnFunction { to } => (to, self.function.map(copy_function).into()),
            Instruction::NamedFunction { to, ref function } => {
                let code = self.instance()?.function(function.function).code();
                (to, Function::new(code, values.slice(function.captures).iter().cloned()).into())
            }
            Instruction::NewObject { to, class } => (to, Object::new(self.instance()?.class(class).clone()).into()),
            Instruction::NewRecord { to, ref record } => {
                let class = self.instance()?.class(record.class).clone();
                (to, Record::new(class, values.slice(record.fields).iter().cloned()).into())
            }
            Instruction::NewArray { to, ref array } => match &**array {
                NewArray::Of(element, items) => {
                    (to, Array::of(element.clone(), values.slice(*items).iter().cloned().collect())?.into())
                }
                NewArray::Sized(elements, lengths) => (to, new_array(cx, elements, values.slice(*lengths))?),
            },
            Instruction::ClassObject { to, class } => {
                (to, lang::ClassValue::Script(self.instance()?.class(class).clone()).into())
            }
            Instruction::Adopt { to, value, interface } => {
                (to, adopt(values.get(value), self.instance()?.class(interface)))
            }
            Instruction::InstanceOf { to, value, ref test } => (to, test.matches(values.get(value)).into()),
            Instruction::Release { from } => {
                self.values.registers[from as usize..].fill(Value::Null);
                return Ok(());
            }
            _ => return self.execute_effect(instruction),
        };
        self.values.set(to, result);
        Ok(())
    }

    fn execute_effect(&self, instruction: &Instruction) -> Result<()> {
        let values = &self.values;
        match *instruction {
            Instruction::SetField(ref set) => {
                set.field.set(values.get(set.object), values.get(set.value), set.conversion)
            }
            Instruction::SetCell { cell, value } => {
                as_cell(values.get(cell)).map(|cell| cell.set(0, values.copy(value)))
            }
            Instruction::CheckCast { value, ref test } => test.check_cast(values.get(value)),
            Instruction::CheckNotNull { value } if values.get(value).is_null() => Err(Error::null()),
            Instruction::Throw { exception } => Err(match values.get(exception) {
                thrown if exception::as_exception(thrown).is_some() => Error::thrown(thrown.clone()),
                other => Error::wrong_type("Throwable", other),
            }),
            _ => Ok(()),
        }
    }
}

/// The hint keeps this a branch, which the processor predicts. It would have to wait for a conditional move.
#[inline(always)]
pub(super) fn jump(next: &mut usize, target: Address) {
    std::hint::cold_path();
    *next = target as usize;
}

#[inline(always)]
fn compare(comparison: Comparison, left: &Value, right: &Value) -> Result<bool> {
    match (left, right) {
        (Value::Int(a), Value::Int(b)) => Ok(comparison.on_ints(*a, *b)),
        (Value::Double(a), Value::Double(b)) => Ok(comparison.on_doubles(*a, *b)),
        (Value::Char(a), Value::Char(b)) => Ok(comparison.on_ints((*a).into(), (*b).into())),
        _ => comparison.apply(left, right),
    }
}

#[inline]
fn set_index(cx: &mut Ctx, target: &Value, key: &Value, value: &Value, conversion: Conversion) -> Result<()> {
    match (target, value) {
        (Value::Array(array), Value::Double(_)) if let ElementType::Primitive(primitive) = array.element => {
            array.set(key.to_int()?, &convert(value, primitive, conversion)?)
        }
        (Value::Array(array), _) => array.set(key.to_int()?, value),
        _ => collections::index_set(cx, target, key, value.clone()).map(drop),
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
