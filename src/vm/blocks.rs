//! The blocks that have work to do however they end: for-each, `try`, resources and `synchronized`.

use super::bytecode::{Address, Block, Catch, Register};
use super::frame::Frame;
use crate::value::{Ctx, Result, Value};

/// How a block ended, short of an error.
pub(super) enum Flow {
    End,
    Leave { blocks: u32, target: Address },
    Return(Value),
}

impl Frame<'_> {
    #[inline(never)]
    pub fn run_block(&mut self, cx: &mut Ctx, block: &Block, start: usize) -> Result<Flow> {
        self.has_blocks = true;
        cx.with_stack(|cx| match *block {
            Block::ForEach { iterable, element } => self.for_each(cx, &self.values.copy(iterable), element, start),
            Block::Using(resource) => {
                let resource = self.values.copy(resource);
                let outcome = self.run_body(cx, start);
                cx.end_try(outcome, &resource)
            }
            Block::Try { ref catches, finally } => self.run_try(cx, start, catches, finally),
            Block::Synchronized => self.instance()?.exclusively(cx, |cx| self.run_body(cx, start)),
        })
    }

    /// Notes why [`Frame::execute`] is about to return.
    #[inline]
    pub fn leave(&mut self, blocks: u32, target: Address) -> Value {
        self.leaving = Some((blocks, target));
        Value::Null
    }

    #[inline]
    fn run_body(&mut self, cx: &mut Ctx, start: usize) -> Result<Flow> {
        let value = self.execute(cx, start)?;
        Ok(match self.leaving.take() {
            None => Flow::Return(value.moved()),
            Some((0, _)) => Flow::End,
            Some((blocks, target)) => Flow::Leave { blocks, target },
        })
    }

    fn for_each(&mut self, cx: &mut Ctx, iterable: &Value, element: Register, start: usize) -> Result<Flow> {
        if let Value::Array(array) = iterable {
            let mut indexes = 0..array.len() as i64;
            return self.repeat(cx, element, start, |_| indexes.next().map(|index| array.get(index)).transpose());
        }
        let site = self.span_before(start);
        if site.is_shown() {
            cx.site = site;
        }
        let mut cursor = cx.iterate(iterable)?;
        match self.repeat(cx, element, start, |cx| cursor.next(cx)) {
            Ok(Flow::End) => Ok(Flow::End),
            outcome => cx.clean_up(outcome, |cx| cursor.stop(cx)),
        }
    }

    fn repeat(
        &mut self,
        cx: &mut Ctx,
        element: Register,
        start: usize,
        mut next: impl FnMut(&mut Ctx) -> Result<Option<Value>>,
    ) -> Result<Flow> {
        while let Some(value) = next(cx)? {
            cx.tick()?;
            self.values.set(element, value);
            match self.run_body(cx, start)? {
                Flow::End => {}
                left => return Ok(left),
            }
        }
        Ok(Flow::End)
    }

    fn run_try(&mut self, cx: &mut Ctx, start: usize, catches: &[Catch], finally: Option<Address>) -> Result<Flow> {
        let mut outcome = self.run_body(cx, start);
        if let Err(error) = &outcome
            && let Some(exception) = error.exception()
            && let Some(catch) = catches.iter().find(|catch| catch.types.iter().any(|test| test.matches(exception)))
        {
            self.values.set(catch.exception, exception.clone());
            outcome = self.run_body(cx, catch.start as usize);
        }
        let is_halted = outcome.as_ref().is_err_and(|error| error.halt().is_some());
        match finally {
            Some(finally) if !is_halted => match self.run_body(cx, finally as usize)? {
                Flow::End => outcome,
                left => Ok(left),
            },
            _ => outcome,
        }
    }
}
