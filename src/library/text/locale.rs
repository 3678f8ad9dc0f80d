//! The few locales whose cases and number formats are the ones that leat always uses.

use crate::library::declare::members;
use crate::library::lang::{ENUM, library_enum};
use crate::library::system::RunState;
use crate::value::{Ctx, Native, NativeClass, Result, Value};

pub static LOCALE: NativeClass = NativeClass::new(
    "java.util.Locale",
    "Accepted where Java takes one. Text and numbers are always treated as in English.",
    &[],
    &[MEMBERS],
)
.declared_as("final class Locale implements Cloneable, Serializable");

pub static CATEGORY: NativeClass = NativeClass::new(
    "java.util.Locale$Category",
    "What a default locale is used for.",
    &[&ENUM],
    &[CATEGORY_CONSTANTS],
)
.declared_as("enum Locale.Category");

library_enum! {
    static CATEGORIES, CATEGORY_CONSTANTS for CATEGORY as "Locale.Category";
    "For names that are shown to users.": DISPLAY;
    "For numbers and dates.": FORMAT;
}

/// The default locales that a run has set: one for each category, and then the general one.
#[derive(Default)]
pub struct DefaultLocales([Option<Locale>; 3]);

const FOR_FORMATS: usize = 1;
const GENERAL: usize = 2;

fn default_locale(cx: &Ctx, purpose: usize) -> Locale {
    RunState::of(cx).ok().and_then(|state| state.locales.lock().0[purpose]).unwrap_or(Locale::US)
}

#[derive(Clone, Copy, PartialEq)]
pub struct Locale(&'static str);

impl Locale {
    pub const US: Locale = Locale("en_US");

    /// The one that formats go by when they are given none.
    pub fn for_formats(cx: &Ctx) -> Locale {
        default_locale(cx, FOR_FORMATS)
    }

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

    /// The default locale, in general or for a category. It starts as `Locale.US` on every system.
    /// Locale.getDefault() => en_US
    /// java Locale: Locale getDefault()
    /// java Locale: Locale getDefault(Locale.Category)
    Static getDefault(cx, category: Option<&Value>) {
        default_locale(cx, category.map_or(Ok(GENERAL), |it| CATEGORIES.ordinal_of(it))?)
    }

    /// Sets the default locale for the rest of the run. Of the formats, only that of currencies depends on it.
    /// Locale.setDefault(Locale.US); String.format("%.1f", 0.25) => 0.3
    /// java Locale: void setDefault(Locale)
    Static setDefault(cx, locale: &Locale) { RunState::of(cx)?.locales.lock().0 = [Some(*locale); 3]; }

    /// Sets the default locale of one category for the rest of the run.
    /// Locale.setDefault(Locale.Category.FORMAT, Locale.US); Locale.getDefault(Locale.Category.FORMAT) => en_US
    /// java Locale: void setDefault(Locale.Category, Locale)
    Static setDefault(cx, category: &Value, locale: &Locale) {
        RunState::of(cx)?.locales.lock().0[CATEGORIES.ordinal_of(category)?] = Some(*locale);
    }

    /// The code of its language.
    /// Locale.UK.getLanguage() => en
    /// java Locale: String getLanguage()
    Method getLanguage(_cx, this: &Locale): Pure { this.0.split('_').next() }

    /// The code of its country, or the empty string.
    /// Locale.UK.getCountry() => GB
    /// java Locale: String getCountry()
    Method getCountry(_cx, this: &Locale): Pure { this.0.split('_').nth(1).unwrap_or_default() }
}
