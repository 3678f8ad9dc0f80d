//! Where written text goes: standard output, or a file that changes only once all of it is there.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::library::data::report::acts_on_terminal;
use crate::library::files::Path;
use crate::library::files::for_data::{Encoder, Replacement};
use crate::library::system::Console;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::value::{Ctx, Result, Str};

/// How much text waits before it goes to a file.
const CAPACITY: usize = 64 << 10;

pub struct Output {
    /// What has been written and not yet sent.
    pub text: String,
    target: Target,
    weight: Weight,
}

enum Target {
    Standard { is_terminal: bool },
    File(Box<FileTarget>),
}

struct FileTarget {
    name: Str,
    file: Replacement,
    encoder: Encoder,
    gzip: Option<GzEncoder<Vec<u8>>>,
}

impl Output {
    pub fn standard(is_terminal: bool) -> Output {
        Output { text: String::new(), target: Target::Standard { is_terminal }, weight: Weight::default() }
    }

    pub fn file(cx: &Ctx, path: &Path, charset: Charset, is_compressed: bool) -> Result<Output> {
        let (file, encoder) = (Replacement::begin(cx, path)?, Encoder::new(charset, true));
        let gzip = is_compressed.then(|| GzEncoder::new(Vec::new(), Compression::default()));
        let target = Target::File(Box::new(FileTarget { name: path.text().clone(), file, encoder, gzip }));
        Ok(Output { target, ..Output::standard(false) })
    }

    /// Called after each row.
    pub fn send_some(&mut self, cx: &mut Ctx) -> Result<()> {
        self.weight.set(self.text.capacity());
        if self.text.len() < CAPACITY && matches!(self.target, Target::File(_)) { Ok(()) } else { self.send(cx, false) }
    }

    pub fn finish(mut self, cx: &mut Ctx) -> Result<()> {
        self.send(cx, true)?;
        if let Target::File(target) = self.target { target.file.commit() } else { Ok(()) }
    }

    fn send(&mut self, cx: &mut Ctx, is_last: bool) -> Result<()> {
        let sent = match &mut self.target {
            Target::Standard { is_terminal: true } => {
                let shown =
                    |char| if char != '\n' && char != '\t' && acts_on_terminal(char) { '\u{fffd}' } else { char };
                Console::print(cx, &self.text.chars().map(shown).collect::<String>())
            }
            Target::Standard { .. } => Console::print(cx, &self.text),
            Target::File(target) => target.write(&self.text, is_last),
        };
        self.text.clear();
        sent
    }
}

impl FileTarget {
    fn write(&mut self, text: &str, is_last: bool) -> Result<()> {
        let mut bytes = Vec::new();
        self.encoder.encode(text, &mut bytes, &self.name)?;
        if let Some(gzip) = &mut self.gzip {
            // It writes to a vector, which cannot fail.
            drop(gzip.write_all(&bytes).and_then(|()| if is_last { gzip.try_finish() } else { Ok(()) }));
            bytes = std::mem::take(gzip.get_mut());
        }
        self.file.write(&bytes)
    }
}
