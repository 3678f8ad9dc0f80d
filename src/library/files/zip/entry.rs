//! `ZipEntry`, and the `CRC32` that a stored entry needs.

use std::sync::Arc;

use parking_lot::Mutex;

use super::faulty;
use crate::library::call_static;
use crate::library::declare::members;
use crate::library::files::read::part_of;
use crate::library::time::{LocalDate, LocalDateTime, LocalTime};
use crate::memory::Weight;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Str, Value};

pub static ZIP_ENTRY: NativeClass = NativeClass::new(
    "java.util.zip.ZipEntry",
    "The name and the sizes of one file in a zip file.",
    &[],
    &[MEMBERS, METHODS],
)
.declared_as("class ZipEntry implements Cloneable");
pub static CRC32: NativeClass =
    NativeClass::new("java.util.zip.CRC32", "The checksum of zip files.", &[], &[SUMMING]).declared_as("class CRC32");

pub const STORED: u64 = 0;
pub const DEFLATED: u64 = 8;

pub struct Entry {
    pub name: Str,
    pub facts: Mutex<Facts>,
    _weight: Weight,
}

/// What is not known is `None`, which scripts see as -1 or `null`.
#[derive(Clone, Default)]
pub struct Facts {
    pub method: Option<u64>,
    pub crc: Option<u64>,
    pub packed_size: Option<u64>,
    pub size: Option<u64>,
    pub time: Option<LocalDateTime>,
    pub comment: Option<Str>,
}

impl Entry {
    pub fn new(name: Str, facts: Facts) -> Arc<Entry> {
        Arc::new(Entry { name, facts: Mutex::new(facts), _weight: Weight::new(size_of::<Entry>()) })
    }

    pub fn copy(&self) -> Arc<Entry> {
        Entry::new(self.name.clone(), self.facts.lock().clone())
    }

    /// Records what the contents turned out to be. With `checks`, what was stated before must agree.
    pub fn settle(&self, [crc, packed_size, size]: [u64; 3], checks: bool) -> Result<()> {
        let facts = &mut *self.facts.lock();
        let differs = |stated: Option<u64>, found| stated.filter(|stated| checks && *stated != found);
        for (what, stated, found) in [("size", facts.size, size), ("compressed size", facts.packed_size, packed_size)] {
            if let Some(stated) = differs(stated, found) {
                return Err(faulty(format!("invalid entry {what} (expected {stated} but got {found} bytes)")));
            }
        }
        if let Some(stated) = differs(facts.crc, crc) {
            return Err(faulty(format!("invalid entry CRC (expected {stated:#x} but got {crc:#x})")));
        }
        (facts.crc, facts.packed_size, facts.size) = (Some(crc), Some(packed_size), Some(size));
        Ok(())
    }
}

impl Native for Entry {
    fn class(&self) -> &'static NativeClass {
        &ZIP_ENTRY
    }

    fn write(&self, _cx: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(&self.name);
        Ok(())
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        cx.hash_code(&self.name.clone().into())
    }
}

/// A date and a time in MS-DOS's 32 bits.
pub fn time_of_dos(bits: u64) -> Option<LocalDateTime> {
    let field = |shift: u32, width: u32| (bits >> shift & ((1 << width) - 1)) as i64;
    let date = LocalDate::new(1980 + field(25, 7), field(21, 4), field(16, 5)).ok()?;
    Some(LocalDateTime::new(date, LocalTime::new(field(11, 5), field(5, 6), 2 * field(0, 5), 0).ok()?))
}

pub fn dos_time(LocalDateTime { date, time }: LocalDateTime) -> u64 {
    let day = (date.year().clamp(1980, 2107) - 1980) << 9 | date.month() << 5 | date.day();
    (day << 16 | time.hour() << 11 | time.minute() << 5 | (time.second() / 2)) as u64
}

pub fn check_method(method: i64) -> Result<u64> {
    let known = Some(method as u64).filter(|method| [STORED, DEFLATED].contains(method));
    known.ok_or_else(|| illegal("invalid compression method"))
}

/// A text that fits a field of a zip file.
pub fn check_length(text: &Str, what: &str) -> Result<Str> {
    if text.len() <= 0xFFFF { Ok(text.clone()) } else { Err(illegal(&format!("{what} too long"))) }
}

fn illegal(message: &str) -> Error {
    Error::new("IllegalArgumentException", message)
}

fn or_minus_one(number: Option<u64>) -> i64 {
    number.map_or(-1, u64::cast_signed)
}

/// When it was last changed, as an `Instant`. A zip file has local times, which are taken to be in the system's zone.
fn instant(cx: &mut Ctx, entry: &Entry) -> Result<Option<Value>> {
    let Some(time) = entry.facts.lock().time else { return Ok(None) };
    let zone = call_static(cx, "ZoneId", "systemDefault", &[])?;
    let zoned = cx.call_method(&time.into(), "atZone", &[zone])?;
    cx.call_method(&zoned, "toInstant", &[]).map(Some)
}

fn set_instant(cx: &mut Ctx, entry: &Entry, instant: Value) -> Result<()> {
    let zone = call_static(cx, "ZoneId", "systemDefault", &[])?;
    let local = call_static(cx, "LocalDateTime", "ofInstant", &[instant, zone])?;
    entry.facts.lock().time = LocalDateTime::of_value(&local);
    Ok(())
}

members! {
    pub static METHODS;

    /// The method that keeps bytes as they are.
    /// ZipEntry.STORED => 0
    /// java ZipEntry, ZipOutputStream: int STORED
    Constant STORED(_cx): Pure { STORED }

    /// The method that compresses.
    /// ZipEntry.DEFLATED => 8
    /// java ZipEntry, ZipOutputStream: int DEFLATED
    Constant DEFLATED(_cx): Pure { DEFLATED }
}

members! {
    static MEMBERS;

    /// An entry with this name, or a copy of another. A name that ends in `/` is a folder's.
    /// new ZipEntry("docs/a.txt") => docs/a.txt
    /// java ZipEntry: new(String)
    /// java ZipEntry: new(ZipEntry)
    Constructor new(_cx, name: &Value): Reads {
        match name {
            Value::Str(name) => Entry::new(check_length(name, "entry name")?, Facts::default()),
            other => other.native::<Entry>().ok_or_else(|| Error::wrong_type("String", other))?.copy(),
        }
    }

    /// A copy.
    /// new ZipEntry("a").clone() => a
    /// java ZipEntry: Object clone()
    Method clone(_cx, this: &Entry): Reads { this.copy() }

    /// Its path inside the zip file.
    /// new ZipEntry("docs/a.txt").getName() => docs/a.txt
    /// java ZipEntry: String getName()
    Method getName(_cx, this: &Entry): Pure { this.name.clone() }

    /// Whether its name ends in `/`.
    /// new ZipEntry("docs/").isDirectory() => true
    /// java ZipEntry: boolean isDirectory()
    Method isDirectory(_cx, this: &Entry): Pure { this.name.ends_with('/') }

    /// Its size when it is unpacked, or -1 if that is not known yet.
    /// new ZipEntry("a").getSize() => -1
    /// java ZipEntry: long getSize()
    Method getSize(_cx, this: &Entry): Reads { or_minus_one(this.facts.lock().size) }

    /// States its size, as a stored entry must.
    /// var entry = new ZipEntry("a"); entry.setSize(3); entry.getSize() => 3
    /// java ZipEntry: void setSize(long)
    Method setSize(_cx, this: &Entry, size: i64): Writes {
        this.facts.lock().size = Some(u64::try_from(size).map_err(|_| illegal("invalid entry size"))?);
    }

    /// Its size inside the zip file, or -1.
    /// new ZipEntry("a").getCompressedSize() => -1
    /// java ZipEntry: long getCompressedSize()
    Method getCompressedSize(_cx, this: &Entry): Reads { or_minus_one(this.facts.lock().packed_size) }

    /// States its size inside the zip file.
    /// var entry = new ZipEntry("a"); entry.setCompressedSize(3); entry.getCompressedSize() => 3
    /// java ZipEntry: void setCompressedSize(long)
    Method setCompressedSize(_cx, this: &Entry, size: i64): Writes { this.facts.lock().packed_size = size.try_into().ok(); }

    /// The checksum of its contents, or -1.
    /// new ZipEntry("a").getCrc() => -1
    /// java ZipEntry: long getCrc()
    Method getCrc(_cx, this: &Entry): Reads { or_minus_one(this.facts.lock().crc) }

    /// States its checksum, as a stored entry must.
    /// var entry = new ZipEntry("a"); entry.setCrc(7); entry.getCrc() => 7
    /// java ZipEntry: void setCrc(long)
    Method setCrc(_cx, this: &Entry, crc: i64): Writes {
        this.facts.lock().crc = Some(u32::try_from(crc).map_err(|_| illegal("invalid entry crc-32"))?.into());
    }

    /// `STORED`, `DEFLATED` or -1.
    /// new ZipEntry("a").getMethod() => -1
    /// java ZipEntry: int getMethod()
    Method getMethod(_cx, this: &Entry): Reads { or_minus_one(this.facts.lock().method) }

    /// Chooses `STORED` or `DEFLATED`.
    /// var entry = new ZipEntry("a"); entry.setMethod(ZipEntry.STORED); entry.getMethod() => 0
    /// java ZipEntry: void setMethod(int)
    Method setMethod(_cx, this: &Entry, method: i64): Writes { this.facts.lock().method = Some(check_method(method)?); }

    /// Its comment, or `null`.
    /// new ZipEntry("a").getComment() => null
    /// java ZipEntry: String getComment()
    Method getComment(_cx, this: &Entry): Reads { this.facts.lock().comment.clone() }

    /// Sets its comment.
    /// var entry = new ZipEntry("a"); entry.setComment("old"); entry.getComment() => old
    /// java ZipEntry: void setComment(String)
    Method setComment(cx, this: &Entry, comment: &Value): Writes {
        let comment = (!comment.is_null()).then(|| check_length(&cx.show(comment)?, "entry comment")).transpose()?;
        this.facts.lock().comment = comment;
    }

    /// When it was last changed, as the zip file states it, or `null`.
    /// var entry = new ZipEntry("a"); entry.setTimeLocal(LocalDateTime.of(2020, 1, 2, 3, 4)); entry.getTimeLocal().getYear() => 2020
    /// java ZipEntry: LocalDateTime getTimeLocal()
    Method getTimeLocal(_cx, this: &Entry): Reads { this.facts.lock().time }

    /// Sets when it was last changed. A zip file keeps even seconds, from 1980 to 2107.
    /// var entry = new ZipEntry("a"); entry.setTimeLocal(LocalDateTime.of(2020, 1, 2, 3, 4)); entry.getTimeLocal() => 2020-01-02T03:04
    /// java ZipEntry: void setTimeLocal(LocalDateTime)
    Method setTimeLocal(_cx, this: &Entry, time: LocalDateTime): Writes { this.facts.lock().time = Some(time); }

    /// When it was last changed, in milliseconds since the start of 1970, or -1.
    /// new ZipEntry("a").getTime() => -1
    /// java ZipEntry: long getTime()
    Method getTime(cx, this: &Entry) {
        instant(cx, this)?.map_or(Ok(Value::Int(-1)), |instant| cx.call_method(&instant, "toEpochMilli", &[]))?
    }

    /// Sets when it was last changed, in milliseconds since the start of 1970.
    /// var entry = new ZipEntry("a"); entry.setTime(1_600_000_000_000L); entry.getTime() => 1600000000000
    /// java ZipEntry: void setTime(long)
    Method setTime(cx, this: &Entry, millis: &Value) {
        call_static(cx, "Instant", "ofEpochMilli", std::slice::from_ref(millis)).and_then(|at| set_instant(cx, this, at))?
    }

    /// When it was last changed, or `null`.
    /// new ZipEntry("a").getLastModifiedTime() => null
    /// java ZipEntry: FileTime getLastModifiedTime()
    Method getLastModifiedTime(cx, this: &Entry) {
        instant(cx, this)?.map(|instant| call_static(cx, "FileTime", "from", &[instant])).transpose()?
    }

    /// Sets when it was last changed, and gives this entry.
    /// new ZipEntry("a").setLastModifiedTime(FileTime.fromMillis(1_600_000_000_000L)).getTime() => 1600000000000
    /// java ZipEntry: ZipEntry setLastModifiedTime(FileTime)
    Method setLastModifiedTime(cx, this: Arc<Entry>, time: &Value) {
        cx.call_method(time, "toInstant", &[]).and_then(|at| set_instant(cx, &this, at)).map(|()| this)?
    }
}

struct Checksum(Mutex<flate2::Crc>);

impl Native for Checksum {
    fn class(&self) -> &'static NativeClass {
        &CRC32
    }
}

members! {
    static SUMMING;

    /// The checksum of no bytes.
    /// new CRC32().getValue() => 0
    /// java CRC32: new()
    Constructor new(_cx): Pure { Checksum(Mutex::default()) }

    /// Takes in one byte or a `byte[]`; or `count` bytes from `offset`.
    /// var sum = new CRC32(); sum.update("a".getBytes()); sum.getValue() => 3904355907
    /// java CRC32: void update(int)
    /// java CRC32: void update(byte[])
    /// java CRC32: void update(byte[], int, int)
    Method update(cx, this: &Checksum, bytes: &Value, offset: Option<i64>, count: Option<i64>): Writes {
        let bytes = match bytes {
            Value::Array(array) => part_of(cx, array, offset, count)?,
            byte => vec![byte.to_int()? as u8],
        };
        this.0.lock().update(&bytes)
    }

    /// The checksum so far.
    /// new CRC32().getValue() => 0
    /// java CRC32: long getValue()
    Method getValue(_cx, this: &Checksum): Reads { i64::from(this.0.lock().sum()) }

    /// Starts again.
    /// var sum = new CRC32(); sum.update(1); sum.reset(); sum.getValue() => 0
    /// java CRC32: void reset()
    Method reset(_cx, this: &Checksum): Writes { this.0.lock().reset() }
}
