//! `ZipFile`, which reads the directory at the end of a file, and then any entry.

use std::io::{self, Read};
use std::sync::Arc;

use parking_lot::Mutex;
#[cfg(not(browser))]
use rawzip::FileReader;
use rawzip::{RECOMMENDED_BUFFER_SIZE, ReaderAt, ZipArchive, ZipArchiveEntryWayfinder, ZipLocator};

use super::entry::{Entry, Facts, time_of_dos};
use super::zip_input::{Entries, text_of};
use super::{IS_ENCRYPTED, faulty};
use crate::library::call_static;
use crate::library::collections::unmodifiable_list;
use crate::library::declare::members;
use crate::library::files::access::Need;
use crate::library::files::descriptors::Descriptor;
use crate::library::files::errors::{constructor_error, path_error, transfer_error};
use crate::library::files::leaks::Ticket;
use crate::library::files::read::{INPUT_STREAM, open_file};
use crate::library::files::{Input, Path, Reader, ResourceKind, TextReader};
use crate::library::lang::CLOSEABLE;
use crate::library::streams::Stream;
use crate::library::text::Charset;
use crate::memory::Weight;
use crate::pipeline::{Flags, Kind, Source};
#[cfg(browser)]
use crate::platform::fs::File as FileReader;
use crate::value::{Ctx, Error, Items, Native, NativeClass, Result, Str, Value};

pub static ZIP_FILE: NativeClass = NativeClass::new(
    "java.util.zip.ZipFile",
    "A zip file whose entries can be read in any order.",
    &[&CLOSEABLE],
    &[MEMBERS],
)
.declared_as("class ZipFile implements Closeable");

struct ZipFile {
    name: Str,
    /// `None` once it is closed.
    open: Mutex<Option<Open>>,
}

struct Open {
    archive: ZipArchive<FileReader>,
    entries: Vec<(Arc<Entry>, ZipArchiveEntryWayfinder)>,
    by_name: foldhash::HashMap<Str, usize>,
    comment: Option<Str>,
    ticket: Ticket,
    _descriptor: Descriptor,
    _weight: Weight,
}

impl ZipFile {
    fn open(cx: &mut Ctx, path: &Path, charset: Charset) -> Result<ZipFile> {
        let opened = path.admit(cx, Need::Read).and_then(|real| {
            let (descriptor, file) = (Descriptor::take(cx)?, open_file(&real)?);
            match file.metadata()? {
                found if found.is_file() => Ok((descriptor, file, found.len())),
                found => Err(io::Error::other(if found.is_dir() { "Is a directory" } else { "Not a regular file" })),
            }
        });
        let (_descriptor, file, size) = opened.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => path_error(&error, path),
            _ => constructor_error(&error, path),
        })?;
        let (name, mut buffer) = (path.text().clone(), vec![0; 4 * RECOMMENDED_BUFFER_SIZE]);
        let archive = ZipLocator::new().locate_in_reader(FileReader::from(file), &mut buffer, size);
        let archive = archive.map_err(|(_, error)| failure(&error, &name))?;
        let (mut entries, mut by_name, mut weight) = (Vec::new(), foldhash::HashMap::default(), Weight::default());
        let mut directory = archive.entries(&mut buffer);
        while let Some(header) = directory.next_entry().map_err(|error| failure(&error, &name))? {
            cx.attend().and_then(|()| cx.tick())?;
            let (flags, time) = (u64::from(header.flags().bits()), header.last_modified_dos());
            if flags & IS_ENCRYPTED != 0 {
                return Err(faulty("invalid CEN header (encrypted entry)"));
            }
            let facts = Facts {
                method: Some(header.compression_method().as_u16().into()),
                crc: Some(header.crc32().into()),
                packed_size: Some(header.compressed_size_hint()),
                size: Some(header.uncompressed_size_hint()),
                time: time_of_dos(u64::from(time.packed_date()) << 16 | u64::from(time.packed_time())),
                comment: Some(text_of(header.comment().as_bytes(), flags, charset)).filter(|text| !text.is_empty()),
            };
            let entry = Entry::new(text_of(header.file_path().as_bytes(), flags, charset), facts);
            by_name.insert(entry.name.clone(), entries.len());
            entries.push((entry, header.wayfinder()));
            weight.add(2 * (size_of_val(&entries[0]) + size_of::<(Str, usize)>()));
        }
        let mut comment = Vec::new();
        archive.comment().read_to_end(&mut comment).map_err(|error| transfer_error(&error, &name))?;
        let comment = (!comment.is_empty()).then(|| text_of(&comment, 0, charset));
        let ticket = Ticket::new(cx, ResourceKind::Reader, &name, None);
        let open = Open { archive, entries, by_name, comment, ticket, _descriptor, _weight: weight };
        Ok(ZipFile { name, open: Mutex::new(Some(open)) })
    }

    fn with<T>(&self, action: impl FnOnce(&Open) -> T) -> Result<T> {
        self.open.lock().as_ref().map(action).ok_or_else(|| Error::new("IllegalStateException", "zip file closed"))
    }

    /// Copies, since a script may change them.
    fn entries(&self, cx: &mut Ctx) -> Result<Items> {
        let count = self.with(|open| open.entries.len())?;
        cx.spend(count)?;
        cx.reserve(3 * count * size_of::<Entry>())?;
        self.with(|open| open.entries.iter().map(|(entry, _)| entry.copy().into()).collect())
    }
}

impl Open {
    /// A folder is found without its slash too.
    fn find(&self, name: &str) -> Option<&(Arc<Entry>, ZipArchiveEntryWayfinder)> {
        self.entries.get(*self.by_name.get(name).or_else(|| self.by_name.get(&*format!("{name}/")))?)
    }
}

fn failure(error: &rawzip::Error, name: &str) -> Error {
    match error.kind() {
        rawzip::ErrorKind::IO(error) => transfer_error(error, name),
        rawzip::ErrorKind::MissingEndOfCentralDirectory => {
            faulty("zip END header not found").help(format!("{name} is no zip file, or is cut short"))
        }
        _ => faulty(format!("{name}: {error}")),
    }
}

impl Native for ZipFile {
    fn class(&self) -> &'static NativeClass {
        &ZIP_FILE
    }
}

/// The packed bytes of one entry.
struct Slice {
    file: Arc<ZipFile>,
    range: std::ops::Range<u64>,
}

impl Read for Slice {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = self.range.end.saturating_sub(self.range.start).min(buffer.len() as u64) as usize;
        let read = self.file.with(|open| open.archive.get_ref().read_at(&mut buffer[..most], self.range.start));
        let count = read.unwrap_or_else(|_| Err(io::Error::other("ZipFile closed")))?;
        self.range.start += count as u64;
        Ok(count)
    }
}

/// The example of a member, which first writes a zip file with one entry.
macro_rules! example {
    ($action:literal => $value:literal) => {
        concat!(
            "try (var out = new ZipOutputStream(new FileOutputStream(\"a.zip\"))) { out.putNextEntry(new ZipEntry(\"a\")); } ",
            "try (var zip = new ZipFile(\"a.zip\")) { IO.println(", $action, "); } => ", $value
        )
    };
}

members! {
    static MEMBERS;

    /// Opens a file. The charset is that of names which are not marked as UTF-8.
    #[doc = example!("zip.size()" => "1")]
    /// java ZipFile: new(String) throws IOException
    /// java ZipFile: new(File) throws ZipException, IOException
    /// java ZipFile: new(String, Charset) throws IOException
    /// java ZipFile: new(File, Charset) throws IOException
    /// leat ZipFile: new(Path) throws IOException
    /// leat ZipFile: new(Path, Charset) throws IOException
    Constructor new(cx, path: Path, charset: Option<Charset>) { ZipFile::open(cx, &path, charset.unwrap_or_default())? }

    /// Its entries, in the order of its directory.
    #[doc = example!("zip.stream().toList()" => "[a]")]
    /// java ZipFile: Stream<? extends ZipEntry> stream()
    Method stream(cx, this: &ZipFile) {
        let entries = Source::items(this.entries(cx)?);
        Stream::new(cx, "ZipFile.stream", Kind::Object, entries, Flags::LISTED.with(Flags::DISTINCT))
    }

    /// An enumeration of its entries.
    #[doc = example!("zip.entries().nextElement()" => "a")]
    /// java ZipFile: Enumeration<? extends ZipEntry> entries()
    Method entries(cx, this: &ZipFile) {
        let entries = unmodifiable_list(this.entries(cx)?);
        call_static(cx, "Collections", "enumeration", &[entries])?
    }

    /// The entry with this name, or `null`.
    #[doc = example!("zip.getEntry(\"a\").getSize()" => "0")]
    /// java ZipFile: ZipEntry getEntry(String)
    Method getEntry(_cx, this: &ZipFile, name: &str) { this.with(|open| open.find(name).map(|(entry, _)| entry.copy()))? }

    /// The contents of an entry, or `null` if it has none of that name. The stream needs no closing of its own.
    #[doc = example!("zip.getInputStream(zip.getEntry(\"a\")).read()" => "-1")]
    /// java ZipFile: InputStream getInputStream(ZipEntry) throws IOException
    Method getInputStream(_cx, file: Arc<ZipFile>, entry: &Entry) {
        let locate = |open: &Open| {
            let (entry, place) = open.find(&entry.name)?;
            Some((entry.copy(), open.archive.get_entry(*place).map(|found| found.compressed_data_range())))
        };
        let Some((entry, range)) = file.with(locate)? else { return Ok(Value::Null) };
        let (start, end) = range.map_err(|error| failure(&error, &file.name))?;
        let packed = Arc::new(Input::owned(TextReader::new(file.name.clone(), Box::new(Slice { file, range: start..end }))));
        let size = entry.facts.lock().size;
        let input = packed.unpacked_by(Entries::only(packed.clone(), entry)?)?;
        input.text()?.bytes_left = size.unwrap_or(0);
        Reader { class: &INPUT_STREAM, input }
    }

    /// How many entries it has.
    #[doc = example!("zip.size()" => "1")]
    /// java ZipFile: int size()
    Method size(_cx, this: &ZipFile) { this.with(|open| open.entries.len())? }

    /// Its path.
    #[doc = example!("zip.getName()" => "a.zip")]
    /// java ZipFile: String getName()
    Method getName(_cx, this: &ZipFile): Pure { this.name.clone() }

    /// The comment of the whole file, or `null`.
    #[doc = example!("zip.getComment()" => "null")]
    /// java ZipFile: String getComment()
    Method getComment(_cx, this: &ZipFile) { this.with(|open| open.comment.clone())? }

    /// Closes it, after which no entry can be read.
    #[doc = example!("\"open\"" => "open")]
    /// java ZipFile: void close() throws IOException
    Method close(_cx, this: &ZipFile) {
        if let Some(mut open) = this.open.lock().take() {
            open.ticket.close();
        }
    }
}
