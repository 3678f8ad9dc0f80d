//! Finds the key of a comparator that is written out, as `(a, b) -> b.size() - a.size()` is.
//!
//! It has one if it ends by comparing two values that it has computed in the same way, each from one argument alone.
//! The key of an element is then the left of those values in a call that is given the element twice.

use std::sync::Arc;

use super::Routine;
use super::bytecode::{Bank, Callee, Instruction, Operand};
use super::pure::Stop;
use crate::library::numbers::{DOUBLE, INTEGER, LONG};
use crate::value::arithmetic::Operator;
use crate::value::{Callable, Code, Ctx, Error, Function, OrderKey, Reads, Result, Value};

/// Longer functions are not looked at.
const MOST_INSTRUCTIONS: usize = 32;

/// How the two values are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Test {
    Difference,
    Ints,
    Doubles,
    Natural,
}

/// `comparator` is the function whose code `routine` is.
pub(super) fn key_of(routine: &Routine, comparator: &Callable) -> Option<OrderKey> {
    let is_untyped = routine.parameters.iter().all(|parameter| parameter.primitive.is_none());
    if routine.parameters.len() != 2 || routine.variadic.is_some() || !is_untyped || !routine.looks_pure() {
        return None;
    }
    let mut origins = Origins { routine, registers: vec![None; routine.registers], recipes: Vec::new() };
    for (address, pair) in routine.instructions.windows(2).enumerate().take(MOST_INSTRUCTIONS) {
        let [last, Instruction::Return { value, .. }] = pair else {
            origins.follow(&pair[0])?;
            continue;
        };
        let (test, operand, other) = comparison(last, *value)?;
        let (left, right) = (origins.of(operand)?, origins.of(other)?);
        if left.recipe != right.recipe || left.argument? == right.argument? {
            return None;
        }
        let key = Function::new(Arc::new(Key { stop: Stop { address, operand }, test }), [comparator.value().clone()]);
        let (reversed, widens) = (left.argument == Some(1), test == Test::Doubles);
        return Some(OrderKey { extractor: Some(key.into()), comparator: None, reversed, widens });
    }
    None
}

/// What an instruction compares, if it writes the result to `result`.
fn comparison(instruction: &Instruction, result: Operand) -> Option<(Test, Operand, Operand)> {
    match *instruction {
        Instruction::Binary { to, operator: Operator::Subtract, left, right } if result.as_register() == Some(to) => {
            Some((Test::Difference, left, right))
        }
        Instruction::Call { to, ref call } if result.as_register() == Some(to) && call.arguments.count == 2 => {
            let test = match &call.callee {
                Callee::Method(site) if &*site.name == "compareTo" => Test::Natural,
                Callee::Native(member) if member.name != "compare" => return None,
                Callee::Native(member) if INTEGER.declares(member) || LONG.declares(member) => Test::Ints,
                Callee::Native(member) if DOUBLE.declares(member) => Test::Doubles,
                _ => return None,
            };
            let mut operands = call.arguments.each();
            Some((test, operands.next()?, operands.next()?))
        }
        _ => None,
    }
}

/// How a value is computed, and from which argument.
#[derive(Clone, Copy)]
struct Origin {
    recipe: usize,
    argument: Option<usize>,
}

struct Origins<'a> {
    routine: &'a Routine,
    registers: Vec<Option<Origin>>,
    /// Each is an operation in words, with the recipes of its inputs.
    recipes: Vec<(String, Vec<usize>)>,
}

impl Origins<'_> {
    fn follow(&mut self, instruction: &Instruction) -> Option<()> {
        let (to, operation, inputs) = match *instruction {
            Instruction::Move { to, value } => {
                self.registers[to as usize] = Some(self.of(value)?);
                return Some(());
            }
            Instruction::Unary { to, operator, value } => (to, format!("{operator:?}"), vec![value]),
            Instruction::Binary { to, operator, left, right } => (to, format!("{operator:?}"), vec![left, right]),
            Instruction::GetGlobal { to, global } => (to, format!("global {global}"), vec![]),
            Instruction::GetField { to, object, ref field } => (to, format!("field {}", field.name), vec![object]),
            Instruction::GetIndex { to, target, key } => (to, "index".to_owned(), vec![target, key]),
            Instruction::Call { to, ref call } => {
                let operation = match &call.callee {
                    Callee::Method(site) => format!("method {}", site.name),
                    Callee::Native(member) => format!("static {:p}", *member),
                    Callee::Function(named) if named.captures.count == 0 => format!("function {}", named.function),
                    _ => return None,
                };
                (to, operation, call.arguments.each().collect())
            }
            _ => return None,
        };
        let inputs = inputs.into_iter().map(|input| self.of(input)).collect::<Option<Vec<_>>>()?;
        let argument = inputs.iter().find_map(|input| input.argument);
        if inputs.iter().any(|input| input.argument.is_some() && input.argument != argument) {
            return None;
        }
        let recipe = self.recipe(operation, inputs.iter().map(|input| input.recipe).collect());
        self.registers[to as usize] = Some(Origin { recipe, argument });
        Some(())
    }

    fn of(&mut self, operand: Operand) -> Option<Origin> {
        let (index, constants) = (operand.index(), &self.routine.constants);
        let (operation, argument) = match operand.bank() {
            Bank::Register => return self.registers[index],
            Bank::Argument => ("argument".to_owned(), Some(index)),
            Bank::Capture => (format!("capture {index}"), None),
            Bank::Constant => {
                let first = constants.iter().position(|it| it.plain_equals(&constants[index]) == Some(true))?;
                (format!("constant {first}"), None)
            }
        };
        Some(Origin { recipe: self.recipe(operation, Vec::new()), argument })
    }

    fn recipe(&mut self, operation: String, inputs: Vec<usize>) -> usize {
        let recipe = (operation, inputs);
        self.recipes.iter().position(|known| *known == recipe).unwrap_or_else(|| {
            self.recipes.push(recipe);
            self.recipes.len() - 1
        })
    }
}

/// The extractor of a comparator's key. The comparator is its one capture, and only pure calls reach it.
struct Key {
    stop: Stop,
    test: Test,
}

impl Code for Key {
    fn call(&self, _: &mut Ctx, _: &Function, _: &[Value]) -> Result<Value> {
        Err(Error::bare("UnsupportedOperationException"))
    }

    fn accepts(&self, count: usize) -> bool {
        count == 1
    }

    fn looks_pure(&self) -> bool {
        true
    }

    fn call_purely(&self, cx: &mut Ctx, function: &Function, args: &[Value], reads: Reads) -> Option<Value> {
        let ([Value::Function(comparator)], [element]) = (function.captures(), args) else { return None };
        let (routine, twice) = (comparator.code_as::<Routine>()?, [element.clone(), element.clone()]);
        let key = routine.run_purely(cx, comparator.captures(), &twice, reads, Some(self.stop))?;
        let orders_alike = match (self.test, &key) {
            // No two of these are so far apart that their difference overflows.
            (Test::Difference, Value::Int(int)) => int.unsigned_abs() < 1 << 62,
            (Test::Difference | Test::Ints, _) => key.to_int().is_ok(),
            (Test::Doubles | Test::Natural, _) => true,
        };
        orders_alike.then_some(key)
    }
}
