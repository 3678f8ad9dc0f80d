//! `StringJoiner`.

use parking_lot::Mutex;

use super::argument::{Text, push};
use crate::library::declare::{Held, members};
use crate::memory::Weight;
use crate::value::{Ctx, Native, NativeClass, Result, Str, Value};

pub static STRING_JOINER: NativeClass = NativeClass::new(
    "java.util.StringJoiner",
    "Builds text from parts with a separator between them.",
    &[],
    &[MEMBERS],
)
.declared_as("final class StringJoiner");

struct Joiner {
    separator: Str,
    prefix: Str,
    suffix: Str,
    parts: Mutex<Parts>,
}

#[derive(Default)]
struct Parts {
    /// `None` until the first part, which may be empty.
    joined: Option<String>,
    when_empty: Option<Str>,
    weight: Weight,
}

impl Joiner {
    fn new(separator: Str, prefix: Str, suffix: Str) -> Joiner {
        Joiner { separator, prefix, suffix, parts: Mutex::default() }
    }

    fn add(&self, cx: &mut Ctx, part: &str) -> Result<()> {
        let parts = &mut *self.parts.lock();
        let separator = if parts.joined.is_some() { &*self.separator } else { "" };
        let joined = parts.joined.get_or_insert_default();
        push(cx, joined, separator)?;
        push(cx, joined, part)?;
        parts.weight.set(joined.capacity());
        Ok(())
    }
}

impl Native for Joiner {
    fn class(&self) -> &'static NativeClass {
        &STRING_JOINER
    }

    fn write(&self, cx: &mut Ctx, out: &mut String) -> Result<()> {
        match &*self.parts.lock() {
            Parts { joined: None, when_empty: Some(text), .. } => push(cx, out, text),
            Parts { joined, .. } => [&self.prefix, joined.as_deref().unwrap_or_default(), &self.suffix]
                .into_iter()
                .try_for_each(|text| push(cx, out, text)),
        }
    }
}

members! {
    static MEMBERS;

    /// A joiner with this separator.
    /// new StringJoiner("-").add("a").add("b") => a-b
    /// java StringJoiner: new(CharSequence)
    /// leat StringJoiner: new(char)
    Constructor new(_cx, separator: Text): Reads { Joiner::new(separator.to_shared(), Str::default(), Str::default()) }

    /// A joiner that also writes a text before all parts and one after them.
    /// new StringJoiner(", ", "<", ">").add("a") => <a>
    /// java StringJoiner: new(CharSequence, CharSequence, CharSequence)
    /// leat StringJoiner: new(char, char, char)
    Constructor new(_cx, separator: Text, prefix: Text, suffix: Text): Reads {
        Joiner::new(separator.to_shared(), prefix.to_shared(), suffix.to_shared())
    }

    /// Adds a part.
    /// new StringJoiner("-").add("a").add(null) => a-null
    /// java StringJoiner: StringJoiner add(CharSequence)
    /// leat StringJoiner: StringJoiner add(Object)
    Method add(cx, this: Held<Joiner>, part: &Value): Writes {
        let part = cx.show(part)?;
        this.add(cx, &part).map(|()| this.value)?
    }

    /// Adds what another joiner holds, as one part.
    /// new StringJoiner("-").add("a").merge(new StringJoiner("+").add("b").add("c")) => a-b+c
    /// java StringJoiner: StringJoiner merge(StringJoiner)
    Method merge(cx, this: Held<Joiner>, other: &Joiner): Writes {
        let part = other.parts.lock().joined.clone();
        part.map_or(Ok(()), |part| this.add(cx, &part)).map(|()| this.value)?
    }

    /// Sets what it prints while it has no parts.
    /// new StringJoiner("-").setEmptyValue("none") => none
    /// java StringJoiner: StringJoiner setEmptyValue(CharSequence)
    Method setEmptyValue(_cx, this: Held<Joiner>, text: Text): Writes {
        this.parts.lock().when_empty = Some(text.to_shared());
        this.value
    }

    /// The length of what it prints.
    /// new StringJoiner("-", "[", "]").add("ab").length() => 4
    /// java StringJoiner: int length()
    Method length(cx, this: &Value): Reads { cx.show(this)?.chars().count() }
}
