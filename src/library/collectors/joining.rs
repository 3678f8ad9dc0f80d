//! `joining`.

use super::reduction::Reduction;
use crate::memory::Weight;
use crate::pipeline::{Accumulator, Batch, Collector, Contents, Intake, Need, same_kind};
use crate::value::{Ctx, Effects, Result, Str, Value};

#[derive(Clone, Default)]
pub struct Joining {
    pub delimiter: Str,
    pub prefix: Str,
    pub suffix: Str,
}

impl Collector for Joining {
    fn start(&self, _cx: &mut Ctx) -> Result<Box<dyn Accumulator>> {
        Ok(Box::new(Joined { style: self.clone(), text: String::new(), is_empty: true, weight: Weight::default() }))
    }

    fn intake(&self) -> Option<Intake> {
        Intake::new(Need::Values)
    }
}

impl Reduction for Joining {}

struct Joined {
    style: Joining,
    /// The elements so far, without prefix and suffix.
    text: String,
    /// Not the same as an empty text: an element may be one.
    is_empty: bool,
    weight: Weight,
}

impl Joined {
    #[inline]
    fn append(&mut self, cx: &mut Ctx, piece: &str) -> Result<()> {
        let delimiter = if self.is_empty { "" } else { &self.style.delimiter };
        let more = delimiter.len() + piece.len();
        if more > self.text.capacity() - self.text.len() {
            const LEAST: usize = 64;
            cx.reserve(self.text.len() + more)?;
            self.text.reserve(more.max(LEAST));
            self.weight.set(self.text.capacity());
        }
        self.text.push_str(delimiter);
        self.text.push_str(piece);
        self.is_empty = false;
        Ok(())
    }
}

impl Accumulator for Joined {
    fn contents(&self) -> Contents {
        const SHOWN: usize = 200;
        Contents::Value(self.text[..self.text.floor_char_boundary(SHOWN)].to_owned().into())
    }

    fn add(&mut self, cx: &mut Ctx, element: &Value) -> Result<()> {
        match element {
            Value::Str(piece) => self.append(cx, piece),
            _ => cx.show(element).and_then(|piece| self.append(cx, &piece)),
        }
    }

    #[inline]
    fn add_lane(&mut self, cx: &mut Ctx, batch: &Batch, lane: usize) -> Option<()> {
        batch.values.borrow(lane, |element| match element.text() {
            Some(piece) => self.append(cx, piece).ok(),
            None => element.with(|element| cx.speculate(Effects::Reads, |cx| self.add(cx, element))),
        })
    }

    fn merge(&mut self, cx: &mut Ctx, later: Box<dyn Accumulator>) -> Result<()> {
        let later = same_kind::<Self>(later)?;
        if later.is_empty { Ok(()) } else { self.append(cx, &later.text) }
    }

    fn finish(mut self: Box<Self>, cx: &mut Ctx) -> Result<Value> {
        cx.reserve(self.style.prefix.len() + self.text.len() + self.style.suffix.len())?;
        if !self.style.prefix.is_empty() {
            self.text.insert_str(0, &self.style.prefix);
        }
        self.text.push_str(&self.style.suffix);
        Ok(self.text.into())
    }
}
