//! Optional and its three primitive forms.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[];

/// A value or none. `kind` tells `Optional` from `OptionalInt` and its siblings.
pub struct Optional {
    pub kind: crate::pipeline::Kind,
    pub value: Option<crate::value::Value>,
}

static OPTIONAL: NativeClass = NativeClass::new("java.util.Optional", "", &[], &[]);

impl crate::value::Native for Optional {
    fn class(&self) -> &'static NativeClass {
        &OPTIONAL
    }
}
