//! `Level`.

use crate::library::declare::{Argument, members};
use crate::value::{Ctx, Error, Native, NativeClass, Result, Value};

pub static LEVEL: NativeClass =
    NativeClass::new("java.util.logging.Level", "How much a message matters.", &[], &[MEMBERS])
        .declared_as("class Level implements Serializable");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(i32);

macro_rules! levels {
    ($($name:ident $value:expr, $help:literal;)*) => {
        const NAMED: &[(&str, Level)] = &[$((stringify!($name), Level::$name)),*];

        impl Level {
            $(pub const $name: Level = Level($value);)*
        }

        members! {
            static MEMBERS;

            $(
                #[doc = $help]
                #[doc = concat!("Level.", stringify!($name), " => ", stringify!($name))]
                #[doc = concat!("java Level: Level ", stringify!($name))]
                Constant $name(_cx): Pure { Level::$name }
            )*

            /// The level with this name or number.
            /// Level.parse("900") => WARNING
            /// java Level: Level parse(String) throws IllegalArgumentException
            Static parse(_cx, text: &str): Pure {
                let named = NAMED.iter().find(|(name, _)| *name == text).map(|(_, level)| *level);
                let refusal = || Error::new("IllegalArgumentException", format!("Bad level \"{text}\""));
                named.or_else(|| text.parse().map(Level).ok()).ok_or_else(refusal)?
            }

            /// Its name.
            /// Level.INFO.getName() => INFO
            /// java Level: String getName()
            Method getName(_cx, this: &Level): Pure { this.name() }

            /// The same as `getName`.
            /// Level.INFO.getLocalizedName() => INFO
            /// java Level: String getLocalizedName()
            Method getLocalizedName(_cx, this: &Level): Pure { this.name() }

            /// Its number, which is higher for what matters more.
            /// Level.INFO.intValue() => 800
            /// java Level: int intValue()
            Method intValue(_cx, this: &Level): Pure { this.0 }
        }
    };
}

levels! {
    OFF i32::MAX, "Lets no message through.";
    SEVERE 1000, "A failure.";
    WARNING 900, "A possible problem.";
    INFO 800, "News. Nothing below it is shown by default.";
    CONFIG 700, "A setting.";
    FINE 500, "A detail.";
    FINER 400, "A smaller detail.";
    FINEST 300, "The smallest detail.";
    ALL i32::MIN, "Lets every message through.";
}

impl Level {
    pub fn name(self) -> String {
        NAMED
            .iter()
            .find(|(_, level)| *level == self)
            .map_or_else(|| self.0.to_string(), |(name, _)| (*name).to_owned())
    }

    /// Whether a message of this level passes the threshold.
    pub fn passes(self, threshold: Level) -> bool {
        self >= threshold && threshold != Level::OFF
    }

    pub fn of_nullable(cx: &mut Ctx, value: &Value) -> Result<Option<Level>> {
        (!value.is_null()).then(|| <&Level>::from_value(cx, value).copied()).transpose()
    }
}

impl Native for Level {
    fn class(&self) -> &'static NativeClass {
        &LEVEL
    }

    fn identity(&self) -> usize {
        let named = NAMED.iter().find(|(_, level)| level == self);
        named.map_or(std::ptr::from_ref(self).addr(), |(name, _)| name.as_ptr().addr())
    }

    fn write(&self, _cx: &mut Ctx, out: &mut String) -> Result<()> {
        out.push_str(&self.name());
        Ok(())
    }

    fn equals(&self, _cx: &mut Ctx, other: &Value) -> Result<bool> {
        Ok(other.native() == Some(self))
    }

    fn hash_code(&self, _cx: &mut Ctx) -> Result<i32> {
        Ok(self.0)
    }
}
