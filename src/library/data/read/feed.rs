//! The source of a stream that reads a data file.

use std::ops::Range;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::{Block, Blocks, Location, Text};
use crate::library::data::bind::Binder;
use crate::library::data::options::Options;
use crate::library::files::Input;
use crate::library::streams::Stream;
use crate::pipeline::{Feed, Flags, Kind, Notes, Source};
use crate::source::Span;
use crate::value::{Columns, Ctx, Error, Function, Result, Value};

/// A block, with the meaning that its format gives it.
pub trait Rows: Columns {
    fn block(&self) -> &Block;

    /// The line that a row starts in.
    fn line(&self, row: usize) -> u64;

    /// Whether [`Columns::row`] gives each element.
    fn has_columns(&self) -> bool {
        true
    }

    fn element(&self, _cx: &mut Ctx, row: usize) -> Result<Value> {
        Ok(self.row(row))
    }
}

/// A file whose start has been looked at.
pub struct Opened {
    pub blocks: Blocks,
    pub rows_of: Box<dyn Fn(Block) -> Arc<dyn Rows> + Send>,
    pub notes: Arc<dyn Notes>,
}

pub type Open = fn(&mut Ctx, Text, &Options) -> Result<Opened>;

struct FileFeed {
    /// `None` once the file has been opened.
    request: Option<(Location, Options, Open)>,
    site: Span,
    binder: Option<Binder>,
    /// `None` before the file is opened, and after its end.
    opened: Option<Opened>,
    notes: Option<Arc<dyn Notes>>,
    rows: Option<Arc<dyn Rows>>,
    /// The rows that can be given before the next warning or the end of the block.
    ready: Range<usize>,
    /// How many of the block's warnings have been given.
    warned: usize,
    /// What was met ahead of its time.
    failure: Option<Error>,
    /// The file, for the stream's close handler.
    to_close: Arc<Mutex<Weak<Input>>>,
}

/// A stream that opens its file at the terminal operation, and closes when that ends.
pub fn stream(cx: &Ctx, name: &'static str, request: (Location, Options, Open), binder: Option<Binder>) -> Stream {
    let to_close = Arc::<Mutex<Weak<Input>>>::default();
    let (opened, notes, rows, ready, warned, failure) = Default::default();
    let (request, site) = (Some(request), cx.site);
    let feed =
        FileFeed { request, site, binder, opened, notes, rows, ready, warned, failure, to_close: to_close.clone() };
    let stream = Stream::new(cx, name, Kind::Object, Source::feed(feed), Flags::ORDERED);
    let close = Function::native(0, move |_, _| {
        let input = to_close.lock().upgrade();
        input.inspect(|input| input.close());
        Ok(Value::Null)
    });
    stream.lifecycle.on_close(close.into());
    stream.lifecycle.close_on_completion();
    stream
}

impl FileFeed {
    fn open(&mut self, cx: &mut Ctx) -> Result<()> {
        let Some((location, options, open)) = self.request.take() else { return Ok(()) };
        let outer = std::mem::replace(&mut cx.site, self.site);
        let text = Text::open(cx, &location, options.charset);
        cx.site = outer;
        let text = text?;
        if let Location::File(_) = location {
            *self.to_close.lock() = Arc::downgrade(&text.input);
        }
        let opened = open(cx, text, &options)?;
        (self.notes, self.opened) = (Some(opened.notes.clone()), Some(opened));
        Ok(())
    }

    /// Moves on until a row is ready or the file has ended. Unless it `may_warn`, it stops at a warning too.
    #[inline(never)]
    fn advance(&mut self, cx: &mut Ctx, may_warn: bool) -> Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        self.open(cx)?;
        while let Some(opened) = self.opened.as_mut().filter(|_| self.ready.is_empty()) {
            if let Some(Block { index, line, .. }) = self.rows.as_deref().map(Rows::block) {
                let warning = index.warnings.get(self.warned);
                self.ready.end = warning.map_or(index.rows.len(), |(row, ..)| *row);
                match warning {
                    _ if !self.ready.is_empty() => break,
                    Some(_) if !may_warn => break,
                    Some((_, lines, finding)) => {
                        opened.blocks.text().file.warn(cx, line + u64::from(*lines), finding.clone());
                        self.warned += 1;
                        continue;
                    }
                    None => self.rows = None,
                }
            }
            match opened.blocks.next(cx)? {
                Some(block) => (self.rows, self.ready, self.warned) = (Some((opened.rows_of)(block)), 0..0, 0),
                None => self.opened = None,
            }
        }
        Ok(())
    }

    fn look_ahead(&mut self, cx: &mut Ctx) {
        if self.ready.is_empty() {
            self.failure = self.advance(cx, false).err();
        }
    }
}

impl Feed for FileFeed {
    fn next(&mut self, cx: &mut Ctx) -> Result<Option<Value>> {
        if self.ready.is_empty() {
            self.advance(cx, true).map_err(|error| error.at(self.site))?;
        }
        let (Some(rows), Some(opened), Some(row)) = (&self.rows, &self.opened, self.ready.next()) else {
            return Ok(None);
        };
        let element = rows.element(cx, row)?;
        let Some(binder) = &mut self.binder else { return Ok(Some(element)) };
        let bound = binder.bind(cx, &element, &opened.blocks.text().file, &|| rows.line(row));
        bound.map(Some).map_err(|error| error.at(self.site))
    }

    fn preview(&mut self, cx: &mut Ctx, most: usize) -> Option<Source> {
        self.look_ahead(cx);
        self.next_rows()?.split_front(most as u64)
    }

    fn pass(&mut self, count: usize) {
        self.ready.start += count;
    }

    fn notes(&mut self, cx: &mut Ctx) -> Option<Arc<dyn Notes>> {
        self.look_ahead(cx);
        self.notes.clone()
    }

    /// A record's constructor is script code, so records come one at a time.
    fn next_rows(&self) -> Option<Source> {
        let rows = self.rows.clone().filter(|rows| rows.has_columns() && self.binder.is_none())?;
        Some(Source::Columns(rows, self.ready.clone()))
    }
}
