//! `UUID`.

use std::fmt::Write;

use crate::library::declare::members;
use crate::library::lang::COMPARABLE;
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub static UUID: NativeClass =
    NativeClass::new("java.util.UUID", "An identifier of 128 bits.", &[&COMPARABLE], &[MEMBERS])
        .declared_as("final class UUID implements Serializable, Comparable<UUID>");

/// The width in bits of each part between the hyphens.
const PARTS: [u32; 5] = [32, 16, 16, 16, 48];

/// The high half and the low half.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Uuid(i64, i64);

impl Uuid {
    fn parse(text: &str) -> Option<Uuid> {
        let (mut parts, mut bits) = (text.split('-'), 0u128);
        for width in PARTS {
            bits = bits << width | u128::from_str_radix(parts.next()?, 16).ok().filter(|part| part >> width == 0)?;
        }
        parts.next().is_none().then_some(Uuid((bits >> 64) as i64, bits as i64))
    }
}

impl Native for Uuid {
    fn class(&self) -> &'static NativeClass {
        &UUID
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        let hex = format!("{:016x}{:016x}", self.0, self.1);
        _ = write!(out, "{}-{}-{}-{}-{}", &hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]);
        Ok(())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, _: &mut Ctx) -> Result<i32> {
        let folded = self.0 ^ self.1;
        Ok((folded >> 32 ^ folded) as i32)
    }

    fn compare(&self, _: &mut Ctx, other: &Value) -> Result<Option<i64>> {
        Ok(other.native::<Uuid>().map(|other| self.cmp(other) as i64))
    }
}

members! {
    static MEMBERS;

    /// The identifier with these halves.
    /// new UUID(1, 2) => 00000000-0000-0001-0000-000000000002
    /// java UUID: new(long, long)
    Constructor new(_cx, high: i64, low: i64): Pure { Uuid(high, low) }

    /// A random identifier, of version 4. It is unique, but not fit to be a secret.
    /// UUID.randomUUID().toString().length() => 36
    /// java UUID: UUID randomUUID()
    Static randomUUID(_cx) {
        let [high, low] = [(); 2].map(|()| crate::platform::random_word() as i64);
        Uuid(high & !0xF000 | 0x4000, low & (i64::MAX >> 1) | i64::MIN)
    }

    /// The identifier that prints as this text.
    /// UUID.fromString("0-0-1-0-2").equals(new UUID(1, 2)) => true
    /// java UUID: UUID fromString(String)
    Static fromString(_cx, text: &str): Pure {
        Uuid::parse(text).ok_or_else(|| Error::new("IllegalArgumentException", format!("Invalid UUID string: {text}")))?
    }

    /// The high half.
    /// new UUID(1, 2).getMostSignificantBits() => 1
    /// java UUID: long getMostSignificantBits()
    Method getMostSignificantBits(_cx, this: &Uuid): Pure { this.0 }

    /// The low half.
    /// new UUID(1, 2).getLeastSignificantBits() => 2
    /// java UUID: long getLeastSignificantBits()
    Method getLeastSignificantBits(_cx, this: &Uuid): Pure { this.1 }

    /// The number that tells how it was made.
    /// UUID.randomUUID().version() => 4
    /// java UUID: int version()
    Method version(_cx, this: &Uuid): Pure { this.0 >> 12 & 0xF }
}
