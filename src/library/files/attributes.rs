//! `BasicFileAttributes` and `FileTime`.

use std::fmt::Write;
use std::io;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::queries::file_key;
use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::library::system::nanos_in;
use crate::platform::fs::Metadata;
use crate::value::{Ctx, Native, NativeClass, Result, Value};

const NANOS_PER_SECOND: i128 = 1_000_000_000;
const NANOS_PER_MILLI: i128 = 1_000_000;

pub static BASIC_FILE_ATTRIBUTES: NativeClass =
    NativeClass::new("java.nio.file.attribute.BasicFileAttributes", "A file's kind, size and times.", &[], &[MEMBERS])
        .declared_as("interface BasicFileAttributes");
pub static FILE_TIME: NativeClass = NativeClass::new(
    "java.nio.file.attribute.FileTime",
    "A moment in a file's life.",
    &[&COMPARABLE],
    &[
        OF_TIME,
        #[cfg(feature = "time")]
        OF_INSTANTS,
    ],
)
.declared_as("final class FileTime implements Comparable<FileTime>");

pub struct Attributes(pub Metadata);

impl Native for Attributes {
    fn class(&self) -> &'static NativeClass {
        &BASIC_FILE_ATTRIBUTES
    }
}

members! {
    pub static MEMBERS;

    /// Whether it is an ordinary file.
    /// Files.readAttributes(Path.of("data"), BasicFileAttributes.class).isRegularFile() => false
    /// java BasicFileAttributes: boolean isRegularFile()
    Method isRegularFile(_cx, file: &Attributes): Pure { file.0.is_file() }

    /// Whether it is a folder.
    /// Files.readAttributes(Path.of("data"), BasicFileAttributes.class).isDirectory() => true
    /// java BasicFileAttributes: boolean isDirectory()
    Method isDirectory(_cx, file: &Attributes): Pure { file.0.is_dir() }

    /// Whether it is a symbolic link.
    /// Files.readAttributes(Path.of("data"), BasicFileAttributes.class).isSymbolicLink() => false
    /// java BasicFileAttributes: boolean isSymbolicLink()
    Method isSymbolicLink(_cx, file: &Attributes): Pure { file.0.is_symlink() }

    /// Whether it is none of those three.
    /// Files.readAttributes(Path.of("data"), BasicFileAttributes.class).isOther() => false
    /// java BasicFileAttributes: boolean isOther()
    Method isOther(_cx, file: &Attributes): Pure { !(file.0.is_file() || file.0.is_dir() || file.0.is_symlink()) }

    /// The size in bytes.
    /// Files.readAttributes(Path.of("data/empty.txt"), BasicFileAttributes.class).size() => 0
    /// java BasicFileAttributes: long size()
    Method size(_cx, file: &Attributes): Pure { file.0.len() }

    /// When it was last changed.
    /// Files.readAttributes(Path.of("data"), BasicFileAttributes.class).lastModifiedTime().toMillis() > 0 => true
    /// java BasicFileAttributes: FileTime lastModifiedTime()
    Method lastModifiedTime(_cx, file: &Attributes): Pure { FileTime::of(file.0.modified()) }

    /// When it was last read.
    /// Files.readAttributes(Path.of("data"), BasicFileAttributes.class).lastAccessTime().toMillis() > 0 => true
    /// java BasicFileAttributes: FileTime lastAccessTime()
    Method lastAccessTime(_cx, file: &Attributes): Pure { FileTime::of(file.0.accessed()) }

    /// When it was made, or where that is not kept, last changed.
    /// Files.readAttributes(Path.of("data"), BasicFileAttributes.class).creationTime() != null => true
    /// java BasicFileAttributes: FileTime creationTime()
    Method creationTime(_cx, file: &Attributes): Pure { FileTime::of(file.0.created().or_else(|_| file.0.modified())) }

    /// A value that is equal for all names of one file, or `null` if the system has none.
    /// Objects.equals(Files.getAttribute(Path.of("data"), "fileKey"), Files.getAttribute(Path.of("data/."), "fileKey")) => true
    /// java BasicFileAttributes: Object fileKey()
    Method fileKey(_cx, file: &Attributes): Pure {
        file_key(&file.0).map(|(device, node)| format!("(dev={device:x},ino={node})"))
    }
}

/// Nanoseconds since the start of 1970.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileTime(i128);

members! {
    static OF_TIME;

    /// The moment so many milliseconds after the start of 1970.
    /// FileTime.fromMillis(1_500_000_000_250L) => 2017-07-14T02:40:00.25Z
    /// java FileTime: FileTime fromMillis(long)
    Static fromMillis(_cx, millis: i64): Pure { FileTime::of_millis(millis) }

    /// Milliseconds since the start of 1970.
    /// FileTime.fromMillis(7).toMillis() => 7
    /// java FileTime: long toMillis()
    Method toMillis(_cx, time: &FileTime): Pure { time.millis() }

    /// Negative if this is the earlier one, positive if the later.
    /// FileTime.fromMillis(1).compareTo(FileTime.fromMillis(2)) => -1
    /// java FileTime: int compareTo(FileTime)
    Method compareTo(_cx, time: &FileTime, other: &FileTime): Pure { time.cmp(other) }

    /// The moment so many units after the start of 1970.
    /// FileTime.from(2, TimeUnit.DAYS) => 1970-01-03T00:00:00Z
    /// java FileTime: FileTime from(long, TimeUnit)
    Static from(_cx, amount: i64, unit: &Value): Pure { FileTime::of_nanos(i128::from(amount) * nanos_in(unit)?) }

    /// Whole units since the start of 1970.
    /// FileTime.fromMillis(2500).to(TimeUnit.SECONDS) => 2
    /// java FileTime: long to(TimeUnit)
    Method to(_cx, time: &FileTime, unit: &Value): Pure {
        (time.0 / nanos_in(unit)?).clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }
}

#[cfg(feature = "time")]
members! {
    static OF_INSTANTS;

    /// The same moment as an `Instant`.
    /// FileTime.from(Instant.ofEpochSecond(60)) => 1970-01-01T00:01:00Z
    /// java FileTime: FileTime from(Instant)
    Static from(_cx, instant: crate::library::time::Instant): Pure { FileTime::of_nanos(instant.epoch_nanos()) }

    /// The same moment as an `Instant`.
    /// FileTime.fromMillis(2500).toInstant() => 1970-01-01T00:00:02.500Z
    /// java FileTime: Instant toInstant()
    Method toInstant(_cx, time: &FileTime): Pure { crate::library::time::Instant::of_epoch_nanos(time.0)? }
}

impl FileTime {
    /// A time that the system does not keep is the start of 1970.
    pub fn of(time: io::Result<SystemTime>) -> FileTime {
        time.map_or(FileTime(0), FileTime::from)
    }

    pub fn of_millis(millis: i64) -> FileTime {
        FileTime(i128::from(millis) * NANOS_PER_MILLI)
    }

    /// The nearest time whose milliseconds fit a `long`.
    fn of_nanos(nanos: i128) -> FileTime {
        FileTime(nanos).clamp(FileTime::of_millis(i64::MIN), FileTime::of_millis(i64::MAX))
    }

    pub fn millis(self) -> i64 {
        self.0.div_euclid(NANOS_PER_MILLI) as i64
    }

    pub fn to_system(self) -> io::Result<SystemTime> {
        let nanos = self.0.abs();
        let distance = Duration::new((nanos / NANOS_PER_SECOND) as u64, (nanos % NANOS_PER_SECOND) as u32);
        let time = if self.0 < 0 { UNIX_EPOCH.checked_sub(distance) } else { UNIX_EPOCH.checked_add(distance) };
        time.ok_or_else(|| io::Error::other("the time is out of range"))
    }
}

impl From<SystemTime> for FileTime {
    fn from(time: SystemTime) -> FileTime {
        FileTime(match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        })
    }
}

impl Native for FileTime {
    fn class(&self) -> &'static NativeClass {
        &FILE_TIME
    }

    fn write(&self, _cx: &mut Ctx, out: &mut String) -> Result<()> {
        let (seconds, nanos) = (self.0.div_euclid(NANOS_PER_SECOND), self.0.rem_euclid(NANOS_PER_SECOND));
        let ((year, month, day), clock) = (date_of(seconds.div_euclid(86_400) as i64), seconds.rem_euclid(86_400));
        let fraction = format!(".{nanos:09}");
        _ = write!(out, "{year:04}-{month:02}-{day:02}T{:02}:{:02}:{:02}", clock / 3600, clock / 60 % 60, clock % 60);
        _ = write!(out, "{}Z", fraction.trim_end_matches('0').trim_end_matches('.'));
        Ok(())
    }

    fn equals(&self, _cx: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        cx.hash_code(&self.millis().into())
    }

    fn compare(&self, _cx: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(other.native().map(|other| self.cmp(other) as i64))
    }
}

/// The year, month and day that lie `days` after 1970-01-01.
fn date_of(days: i64) -> (i64, usize, i64) {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let leap_day = |year: i64| i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    let (mut year, mut day) = (1970 + 400 * days.div_euclid(DAYS_IN_400_YEARS), days.rem_euclid(DAYS_IN_400_YEARS));
    while day >= 365 + leap_day(year) {
        (day, year) = (day - 365 - leap_day(year), year + 1);
    }
    let mut month = 1;
    for length in [31, 28 + leap_day(year), 31, 30, 31, 30, 31, 31, 30, 31, 30] {
        if day < length {
            break;
        }
        (day, month) = (day - length, month + 1);
    }
    (year, month, day + 1)
}
