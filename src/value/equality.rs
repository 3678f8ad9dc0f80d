//! `equals`, `hashCode` and `compareTo` for every value.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hasher};
use std::sync::{Arc, LazyLock};

use foldhash::fast::RandomState;

use super::{ClassKind, Ctx, Effects, Error, Function, Hooks, Object, Result, Value};

impl Ctx {
    /// `Objects.equals(a, b)`.
    #[inline]
    pub fn equals(&mut self, a: &Value, b: &Value) -> Result<bool> {
        match a.plain_equals(b) {
            Some(equal) => Ok(equal),
            None => self.objects_equal(a, b),
        }
    }

    fn objects_equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        if let Some(equals) = hook(a, |hooks| &hooks.equals) {
            return equals.call(self, &[a.clone(), b.clone()])?.to_bool();
        }
        self.inherited_equals(a, b)
    }

    /// What `super.equals(b)` gives, for a `b` that is not `a` itself.
    pub fn inherited_equals(&mut self, a: &Value, b: &Value) -> Result<bool> {
        match (a, b) {
            (Value::Record(a), Value::Record(b)) if Arc::ptr_eq(&a.class, &b.class) => self.nested(|cx| {
                for (a, b) in a.fields().iter().zip(b.fields()) {
                    if !cx.equals(a, b)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }),
            (Value::Native(handle), _) => {
                self.admit(Effects::Reads)?;
                self.nested(|cx| handle.body().equals(cx, b))
            }
            _ if let Some(base) = a.base() => self.inherited_equals(&Value::Native(base.clone()), b),
            _ => Ok(false),
        }
    }

    /// `Objects.hashCode(value)`, with Java's numbers.
    pub fn hash_code(&mut self, value: &Value) -> Result<i32> {
        if let Some(hash_code) = hook(value, |hooks| &hooks.hash_code) {
            return Ok(hash_code.call(self, std::slice::from_ref(value))?.to_int()? as i32);
        }
        Ok(match value {
            _ if let Some(code) = value.primitive_code() => code,
            Value::Str(text) => self.spend(text.len() / 16).map(|()| text_code(text))?,
            Value::Record(record) => self.nested(|cx| {
                record.fields().iter().try_fold(0, |hash, field| Ok(combine(hash, cx.hash_code(field)?)))
            })?,
            Value::Native(handle) => self.nested(|cx| handle.body().hash_code(cx))?,
            _ => self.inherited_hash_code(value)?,
        })
    }

    /// What `super.hashCode()` gives.
    pub fn inherited_hash_code(&mut self, value: &Value) -> Result<i32> {
        match value.base() {
            Some(base) => self.nested(|cx| base.body().hash_code(cx)),
            None => Ok(value.identity_hash()),
        }
    }

    /// A well-mixed hash for tables. It agrees with [`Ctx::equals`], and scripts never see it.
    #[inline(always)]
    pub fn hash(&mut self, value: &Value) -> Result<u64> {
        match value {
            Value::Int(int) | Value::Long(int) => Ok(hash_integer(*int)),
            Value::Str(text) => self.spend(text.len() / 256).map(|()| text.table_hash()),
            _ => self.hash_object(value),
        }
    }

    fn hash_object(&mut self, value: &Value) -> Result<u64> {
        match value {
            Value::Record(record) if record.class.hooks.hash_code.is_none() => {
                self.nested(|cx| record.fields().iter().try_fold(0, |hash, field| Ok(hash_with(hash, cx.hash(field)?))))
            }
            _ => self.hash_code(value).map(hash_of_code),
        }
    }

    /// The natural order.
    #[inline]
    pub fn compare(&mut self, a: &Value, b: &Value) -> Result<Ordering> {
        match a.plain_compare(b) {
            Some(ordering) => Ok(ordering),
            None => Ok(self.compare_to(a, b)?.cmp(&0)),
        }
    }

    /// `a.compareTo(b)`, with Java's numbers.
    pub fn compare_to(&mut self, a: &Value, b: &Value) -> Result<i64> {
        if let Some(compare_to) = hook(a, |hooks| &hooks.compare_to) {
            return compare_to.call(self, &[a.clone(), b.clone()])?.to_int();
        }
        let compared = match (a, b) {
            (Value::Null, _) | (_, Value::Null) => return Err(Error::null().help("null has no natural order")),
            (Value::Char(a), Value::Char(b)) => Some(i64::from(*a) - i64::from(*b)),
            (Value::Str(a), Value::Str(b)) => {
                self.spend(a.len().max(b.len()) / 256)?;
                Some(match a.chars().zip(b.chars()).find(|(a, b)| a != b) {
                    Some((a, b)) => a as i64 - b as i64,
                    None => a.chars().count() as i64 - b.chars().count() as i64,
                })
            }
            (Value::Object(a), Value::Object(b)) if [a, b].iter().all(|it| it.class.kind == ClassKind::Enum) => {
                Some(a.get(Object::ENUM_ORDINAL).to_int()? - b.get(Object::ENUM_ORDINAL).to_int()?)
            }
            (Value::Native(handle), _) => {
                self.admit(Effects::Reads)?;
                self.nested(|cx| handle.body().compare(cx, b))?
            }
            _ => a.plain_compare(b).map(|ordering| ordering as i64),
        };
        compared.ok_or_else(|| {
            let (a, b) = (a.type_name(), b.type_name());
            let message =
                if a == b { format!("{a} is not Comparable") } else { format!("cannot compare {a} with {b}") };
            Error::new("ClassCastException", message).help("pass a comparator, such as `Comparator.comparing(key)`")
        })
    }
}

impl Object {
    /// The `hashCode` of an enum constant. It is the same in every run, so that a hash map of constants is too.
    #[inline]
    pub(super) fn constant_code(ordinal: i64) -> i32 {
        ordinal as i32 | 1 << 28
    }
}

impl Value {
    /// The `hashCode` of `null`, a number, a character or a boolean.
    #[inline]
    pub(super) fn primitive_code(&self) -> Option<i32> {
        let fold = |bits: u64| (bits ^ (bits >> 32)) as i32;
        Some(match self {
            Value::Null => 0,
            Value::Bool(true) => 1231,
            Value::Bool(false) => 1237,
            Value::Int(int) => i32::try_from(*int).unwrap_or(fold(*int as u64)),
            Value::Double(double) => fold(canonical_bits(*double)),
            Value::Char(code) => *code as i32,
            Value::Long(long) => fold(*long as u64),
            Value::Float(float) => float_bits(*float),
            _ => return None,
        })
    }

    /// What `Object`'s own `hashCode` gives.
    pub fn identity_hash(&self) -> i32 {
        match self {
            Value::Object(object) if object.class.kind == ClassKind::Enum => {
                Object::constant_code(object.get(Object::ENUM_ORDINAL).to_int().unwrap_or(0))
            }
            _ => hash_identity(self.identity().unwrap_or(0)),
        }
    }

    /// The `hashCode` by which the JDK would have placed this key, from what [`Ctx::hash`] gave for it. It runs no
    /// script code, so `None` means that [`Ctx::hash_code`] must tell.
    #[inline]
    pub fn placing_code(&self, hash: u64) -> Option<i32> {
        let code = (hash >> CODE_PLACE) as i32;
        Some(match self {
            Value::Int(int) => i32::try_from(*int).ok()?,
            Value::Long(long) => (long ^ long >> 32) as i32,
            Value::Str(text) if text.len() < 256 => text_code(text),
            Value::Str(_) => return None,
            Value::Record(record) if record.class.hooks.hash_code.is_none() => return None,
            // An address differs from run to run. Any order is right for these, and one bucket makes it repeatable.
            _ if self.identity().is_some_and(|address| hash_identity(address) == code) => 0,
            _ => code,
        })
    }

    /// `equals`, where it is known without running any code. That makes it safe under a lock.
    #[inline(always)]
    pub fn plain_equals(&self, other: &Value) -> Option<bool> {
        Some(match (self, other) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Str(a), Value::Str(b)) => *a == *b,
            (Value::Char(a), Value::Char(b)) => a == b,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Double(a), Value::Double(b)) => canonical_bits(*a) == canonical_bits(*b),
            (Value::Long(a) | Value::Int(a), Value::Long(b) | Value::Int(b)) => {
                a == b && self.is_long() && other.is_long()
            }
            (Value::Float(a), Value::Float(b)) => float_bits(*a) == float_bits(*b),
            (Value::Null, _) => other.is_null(),
            _ => match self.identity() {
                None => false,
                identity if identity == other.identity() => true,
                _ => return None,
            },
        })
    }

    /// The natural order, where it is known without running any code.
    #[inline]
    pub fn plain_compare(&self, other: &Value) -> Option<Ordering> {
        Some(match (self, other) {
            (Value::Int(a), Value::Int(b)) => a.cmp(b),
            (Value::Str(a), Value::Str(b)) => a.cmp(b),
            (Value::Double(a), Value::Double(b)) => compare_doubles(*a, *b),
            (Value::Char(a), Value::Char(b)) => a.cmp(b),
            (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
            (Value::Long(a), Value::Long(b)) => a.cmp(b),
            (Value::Float(a), Value::Float(b)) => compare_doubles((*a).into(), (*b).into()),
            _ => return None,
        })
    }
}

/// Where the table hash of an object holds its `hashCode`: in the bits that a table does not look at.
const CODE_PLACE: u32 = 25;

static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::default);

/// What [`Ctx::hash`] gives for an integer.
#[inline(always)]
pub fn hash_integer(int: i64) -> u64 {
    let mut hasher = HASHER.build_hasher();
    hasher.write_i64(int);
    hasher.finish()
}

/// What [`Ctx::hash`] gives for any other value that has this `hashCode`.
#[inline]
pub(super) fn hash_of_code(code: i32) -> u64 {
    HASHER.hash_one(code) & !(u64::from(u32::MAX) << CODE_PLACE) | u64::from(code as u32) << CODE_PLACE
}

/// The hash of a record's earlier fields together with that of the next.
#[inline]
pub(super) fn hash_with(earlier: u64, next: u64) -> u64 {
    HASHER.hash_one((earlier, next))
}

/// What [`Ctx::hash`] gives for a string.
#[inline(always)]
pub fn hash_text(text: &str) -> u64 {
    match super::text::word_of(text) {
        Some(word) => hash_integer(word as i64),
        None => {
            let mut hasher = HASHER.build_hasher();
            hasher.write(text.as_bytes());
            hasher.finish()
        }
    }
}

/// `Double.compare`: NaN is last, and -0.0 comes before 0.0.
#[inline]
pub fn compare_doubles(a: f64, b: f64) -> Ordering {
    f64::from_bits(canonical_bits(a)).total_cmp(&f64::from_bits(canonical_bits(b)))
}

#[inline]
fn canonical_bits(double: f64) -> u64 {
    if double.is_nan() { 0x7ff8 << 48 } else { double.to_bits() }
}

/// `Float.floatToIntBits`: there is one pattern for every NaN.
#[inline]
pub fn float_bits(float: f32) -> i32 {
    if float.is_nan() { 0x7fc0 << 16 } else { float.to_bits() as i32 }
}

fn text_code(text: &str) -> i32 {
    if text.is_ascii() {
        text.bytes().fold(0, |hash, byte| combine(hash, byte.into()))
    } else {
        text.encode_utf16().fold(0, |hash, unit| combine(hash, unit.into()))
    }
}

fn combine(hash: i32, next: i32) -> i32 {
    hash.wrapping_mul(31).wrapping_add(next)
}

/// Hashed, so that a script learns no address.
pub fn hash_identity(address: usize) -> i32 {
    (HASHER.hash_one(address) >> 33) as i32
}

fn hook(value: &Value, pick: impl FnOnce(&Hooks) -> &Option<Arc<Function>>) -> Option<&Arc<Function>> {
    pick(&value.class()?.hooks).as_ref()
}
