//! `NumberFormat` and `DecimalFormat`.

use parking_lot::Mutex;

use super::Locale;
use super::format::decimal::{MOST_DIGITS, Pattern};
use crate::library::declare::members;
use crate::library::is_instance;
use crate::library::numbers::{NUMBER, Rounding, Width};
use crate::value::{Error, Native, NativeClass, Result, Value};

pub static NUMBER_FORMAT: NativeClass =
    NativeClass::new("java.text.NumberFormat", "Writes numbers as amounts, prices or percentages.", &[], &[MEMBERS])
        .declared_as("abstract class NumberFormat implements Serializable, Cloneable");
pub static DECIMAL_FORMAT: NativeClass =
    NativeClass::new("java.text.DecimalFormat", "Writes numbers by a pattern.", &[&NUMBER_FORMAT], &[PATTERNS])
        .declared_as("class DecimalFormat extends NumberFormat");

const GENERAL: &str = "#,##0.###";

struct NumberFormat(Mutex<Pattern>);

impl NumberFormat {
    fn new(pattern: &str) -> Result<Self> {
        Pattern::parse(pattern).map(|pattern| NumberFormat(Mutex::new(pattern)))
    }
}

impl Native for NumberFormat {
    fn class(&self) -> &'static NativeClass {
        &DECIMAL_FORMAT
    }
}

fn digit_count(count: i64) -> usize {
    count.clamp(0, MOST_DIGITS as i64) as usize
}

members! {
    static MEMBERS;

    /// A format with thousands separators and at most three decimals.
    /// NumberFormat.getInstance().format(1234.5678) => 1,234.568
    /// java NumberFormat: NumberFormat getInstance()
    /// java NumberFormat: NumberFormat getInstance(Locale)
    Static getInstance(_cx, _locale: Option<&Locale>): Pure { NumberFormat::new(GENERAL)? }

    /// The same as `getInstance`.
    /// NumberFormat.getNumberInstance().format(1000) => 1,000
    /// java NumberFormat: NumberFormat getNumberInstance()
    /// java NumberFormat: NumberFormat getNumberInstance(Locale)
    Static getNumberInstance(_cx, _locale: Option<&Locale>): Pure { NumberFormat::new(GENERAL)? }

    /// A format that rounds to a whole number.
    /// NumberFormat.getIntegerInstance().format(2.5) => 2
    /// java NumberFormat: NumberFormat getIntegerInstance()
    /// java NumberFormat: NumberFormat getIntegerInstance(Locale)
    Static getIntegerInstance(_cx, _locale: Option<&Locale>): Pure {
        NumberFormat::new("#,##0").inspect(|format| format.0.lock().reads_only_integers = true)?
    }

    /// A format for a share of one.
    /// NumberFormat.getPercentInstance().format(0.25) => 25%
    /// java NumberFormat: NumberFormat getPercentInstance()
    /// java NumberFormat: NumberFormat getPercentInstance(Locale)
    Static getPercentInstance(_cx, _locale: Option<&Locale>): Pure { NumberFormat::new("#,##0%")? }

    /// A format for dollars, or for pounds with `Locale.UK`.
    /// NumberFormat.getCurrencyInstance().format(1234.5) => $1,234.50
    /// java NumberFormat: NumberFormat getCurrencyInstance()
    /// java NumberFormat: NumberFormat getCurrencyInstance(Locale)
    Static getCurrencyInstance(cx, locale: Option<&Locale>): Reads {
        NumberFormat::new(&format!("'{}'#,##0.00", locale.unwrap_or(&Locale::for_formats(cx)).currency_sign()))?
    }

    /// The number as text. By default a tie is rounded to the even digit.
    /// new DecimalFormat("0.00").format(0.125) => 0.12
    /// java NumberFormat: String format(double)
    /// java NumberFormat: String format(long)
    /// java NumberFormat: String format(Object)
    Method format(cx, this: &NumberFormat, number: &Value): Reads {
        let pattern = this.0.lock().clone();
        match number {
            Value::Int(int) | Value::Long(int) => pattern.exact(&int.to_string())?,
            #[cfg(feature = "big-numbers")]
            _ if let Some(digits) = crate::library::numbers::big::plain_digits(cx, number)? => pattern.exact(&digits)?,
            _ if is_instance(number, &NUMBER) => pattern.double(cx.call_method(number, "doubleValue", &[])?.to_double()?)?,
            _ => return Err(Error::new("IllegalArgumentException", "Cannot format given Object as a Number")),
        }
    }

    /// The number that a text starts with. It is a `long` if it is whole, and otherwise a double.
    /// NumberFormat.getInstance().parse("1,234.5 kg") => 1234.5
    /// java NumberFormat: Number parse(String) throws ParseException
    Method parse(cx, this: &NumberFormat, text: &str): Reads {
        let number = this.0.lock().read(text, |long| Width::named(cx.dialect, true).value(long));
        number.ok_or_else(|| Error::new("ParseException", format!("Unparseable number: \"{text}\"")))?
    }

    /// Sets whether `parse` stops at the point.
    /// var f = new DecimalFormat(); f.setParseIntegerOnly(true); f.parse("1.5") => 1
    /// java NumberFormat: void setParseIntegerOnly(boolean)
    Method setParseIntegerOnly(_cx, this: &NumberFormat, stops: bool): Writes { this.0.lock().reads_only_integers = stops; }

    /// Sets what becomes of the digits that are dropped.
    /// var f = new DecimalFormat("0.0"); f.setRoundingMode(RoundingMode.DOWN); f.format(1.29) => 1.2
    /// java NumberFormat: void setRoundingMode(RoundingMode)
    Method setRoundingMode(_cx, this: &NumberFormat, rounding: Rounding): Writes { this.0.lock().rounding = rounding; }

    /// What becomes of the digits that are dropped.
    /// new DecimalFormat("00.0#").getRoundingMode() => HALF_EVEN
    /// java NumberFormat: RoundingMode getRoundingMode()
    Method getRoundingMode(_cx, this: &NumberFormat): Reads { this.0.lock().rounding }

    /// How many decimals are kept.
    /// new DecimalFormat("00.0#").getMaximumFractionDigits() => 2
    /// java NumberFormat: int getMaximumFractionDigits()
    Method getMaximumFractionDigits(_cx, this: &NumberFormat): Reads { this.0.lock().most_fraction }

    /// How many decimals are always written.
    /// new DecimalFormat("00.0#").getMinimumFractionDigits() => 1
    /// java NumberFormat: int getMinimumFractionDigits()
    Method getMinimumFractionDigits(_cx, this: &NumberFormat): Reads { this.0.lock().least_fraction }

    /// How many digits are always written before the point.
    /// new DecimalFormat("00.0#").getMinimumIntegerDigits() => 2
    /// java NumberFormat: int getMinimumIntegerDigits()
    Method getMinimumIntegerDigits(_cx, this: &NumberFormat): Reads { this.0.lock().least_whole }

    /// Whether it separates thousands.
    /// new DecimalFormat("00.0#").isGroupingUsed() => false
    /// java NumberFormat: boolean isGroupingUsed()
    Method isGroupingUsed(_cx, this: &NumberFormat): Reads { this.0.lock().is_grouped }

    /// Whether `parse` stops at the point.
    /// new DecimalFormat("00.0#").isParseIntegerOnly() => false
    /// java NumberFormat: boolean isParseIntegerOnly()
    Method isParseIntegerOnly(_cx, this: &NumberFormat): Reads { this.0.lock().reads_only_integers }

    /// A copy.
    /// ((NumberFormat) new DecimalFormat("0.0").clone()).format(2) => 2.0
    /// java NumberFormat: Object clone()
    Method clone(_cx, this: &NumberFormat): Reads { NumberFormat(Mutex::new(this.0.lock().clone())) }

    /// Sets how many decimals are kept.
    /// var f = new DecimalFormat(); f.setMaximumFractionDigits(1); f.format(1.26) => 1.3
    /// java NumberFormat: void setMaximumFractionDigits(int)
    Method setMaximumFractionDigits(_cx, this: &NumberFormat, count: i64): Writes {
        let pattern = &mut *this.0.lock();
        pattern.most_fraction = digit_count(count);
        pattern.least_fraction = pattern.least_fraction.min(pattern.most_fraction);
    }

    /// Sets how many decimals are always written.
    /// var f = new DecimalFormat(); f.setMinimumFractionDigits(2); f.format(1) => 1.00
    /// java NumberFormat: void setMinimumFractionDigits(int)
    Method setMinimumFractionDigits(_cx, this: &NumberFormat, count: i64): Writes {
        let pattern = &mut *this.0.lock();
        pattern.least_fraction = digit_count(count);
        pattern.most_fraction = pattern.most_fraction.max(pattern.least_fraction);
    }

    /// Sets how many digits are always written before the point.
    /// var f = new DecimalFormat(); f.setMinimumIntegerDigits(3); f.format(7) => 007
    /// java NumberFormat: void setMinimumIntegerDigits(int)
    Method setMinimumIntegerDigits(_cx, this: &NumberFormat, count: i64): Writes {
        this.0.lock().least_whole = digit_count(count);
    }

    /// Turns the thousands separators on or off.
    /// var f = new DecimalFormat(); f.setGroupingUsed(false); f.format(1000) => 1000
    /// java NumberFormat: void setGroupingUsed(boolean)
    Method setGroupingUsed(_cx, this: &NumberFormat, is_grouped: bool): Writes {
        this.0.lock().is_grouped = is_grouped;
    }
}

members! {
    static PATTERNS;

    /// A format in which `0` is a digit, `#` a digit unless it is a needless zero, and `,` ends a group.
    /// new DecimalFormat("#,##0.0#").format(1234.567) => 1,234.57
    /// java DecimalFormat: new()
    /// java DecimalFormat: new(String)
    Constructor new(_cx, pattern: Option<&str>): Pure { NumberFormat::new(pattern.unwrap_or(GENERAL))? }

    /// Changes the pattern.
    /// var f = new DecimalFormat(); f.applyPattern("0.0%"); f.format(0.5) => 50.0%
    /// java DecimalFormat: void applyPattern(String)
    Method applyPattern(_cx, this: &NumberFormat, pattern: &str): Writes {
        let (new, old) = (Pattern::parse(pattern)?, &mut *this.0.lock());
        let kept = (old.rounding, old.reads_only_integers);
        *old = new;
        (old.rounding, old.reads_only_integers) = kept;
    }
}
