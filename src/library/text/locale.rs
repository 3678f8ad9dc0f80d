//! The few locales whose cases and number formats are the ones that leat always uses.

use crate::library::declare::members;
use crate::value::{Ctx, Native, NativeClass, Result, Value};

pub static LOCALE: NativeClass = NativeClass::new(
    "java.util.Locale",
    "Accepted where Java takes one. Text and numbers are always treated as in English.",
    &[],
    &[MEMBERS],
)
.declared_as("final class Locale implements Cloneable, Serializable");

#[derive(PartialEq)]
pub struct Locale(&'static str);

impl Locale {
    pub const US: Locale = Locale("en_US");

    pub fn currency_sign(&self) -> char {
        match self.0 {
            "en_US" => '$',
            "en_GB" => '£',
            _ => '¤',
        }
    }
}

impl Native for Locale {
    fn class(&self) -> &'static NativeClass {
        &LOCALE
    }

    fn write(&self, _: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(self.0);
        Ok(())
    }

    fn equals(&self, _: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, cx: &mut Ctx) -> Result<i32> {
        cx.hash_code(&self.0.into())
    }
}

members! {
    static MEMBERS;

    /// The locale of no language or country.
    /// "Dam".toLowerCase(Locale.ROOT) => dam
    /// java Locale: Locale ROOT
    Constant ROOT(_cx): Pure { Locale("") }

    /// English.
    /// Locale.ENGLISH => en
    /// java Locale: Locale ENGLISH
    Constant ENGLISH(_cx): Pure { Locale("en") }

    /// English in the United States.
    /// String.format(Locale.US, "%,.1f", 1234.56) => 1,234.6
    /// java Locale: Locale US
    Constant US(_cx): Pure { Locale::US }

    /// English in the United Kingdom.
    /// Locale.UK => en_GB
    /// java Locale: Locale UK
    Constant UK(_cx): Pure { Locale("en_GB") }

    /// `Locale.US`, on every system.
    /// Locale.getDefault() => en_US
    /// java Locale: Locale getDefault()
    Static getDefault(_cx): Pure { Locale::US }

    /// Changes nothing, since all these locales format alike.
    /// Locale.setDefault(Locale.US); String.format("%.1f", 0.25) => 0.3
    /// java Locale: void setDefault(Locale)
    Static setDefault(_cx, _locale: &Locale) {}

    /// The code of its language.
    /// Locale.UK.getLanguage() => en
    /// java Locale: String getLanguage()
    Method getLanguage(_cx, this: &Locale): Pure { this.0.split('_').next() }

    /// The code of its country, or the empty string.
    /// Locale.UK.getCountry() => GB
    /// java Locale: String getCountry()
    Method getCountry(_cx, this: &Locale): Pure { this.0.split('_').nth(1).unwrap_or_default() }
}
