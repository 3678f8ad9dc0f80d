//! Stream and its three primitive forms.

use crate::value::NativeClass;

pub const CLASSES: &[&NativeClass] = &[&STREAM];

pub static STREAM: NativeClass = NativeClass::new("java.util.stream.Stream", "", &[], &[]);

mod stream;

pub use stream::{Stream, stream_of};
