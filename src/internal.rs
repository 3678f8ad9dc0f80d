//! What the `leat` binary and the tests use of the inner layers. It is no part of the interface, and changes freely.

pub mod compile {
    pub use crate::analyze::Environment;
    pub use crate::analyze::types::Type;
    pub use crate::compile::{Options, Script};
}

pub mod exec {
    pub use crate::exec::{Event, Observer, Probe, Settings};
}

pub mod inspect {
    pub use crate::inspect::complete::is_top_level;
    pub use crate::inspect::show::show_value;
    pub use crate::inspect::table::{Table, print_table};
    pub use crate::inspect::text::{Ink, counted, fit, inert, padding, width};
}

pub mod library {
    pub use crate::library::collections::{ARRAY, COLLECTION, MAP, pair_of};
    pub use crate::library::data::{Format, Progress, Row, has_columns, print_data, unwrapped};
    pub use crate::library::files::{Access, Interruptible, io_reason, read_script};
    pub use crate::library::functions::{ANY_FUNCTION, FUNCTIONAL_METHODS};
    pub use crate::library::lang::OBJECT;
    pub use crate::library::streams::{STREAM, Stream};
    pub use crate::library::system::{Console, Permissions};
    pub use crate::library::written;
    pub use crate::library::{AREAS, class_named, class_of, classes, features, find_method, is_instance};
}

pub mod lint {
    pub use crate::lint::{Lint, check};
}

pub mod memory {
    pub use crate::memory::{needs_attention, set_attention};
}

pub mod optimize {
    pub use crate::optimize::{Batching, Outline};
}

pub mod pipeline {
    pub use crate::pipeline::{Contents, Source};
}

pub mod source {
    pub use crate::source::{Diagnostic, Label, SourceId, Span, nearest};
}

pub mod syntax {
    pub use crate::syntax::{Token, TokenKind, ast, is_unfinished, limits, parse, tokens};
}

pub mod limits {
    pub use crate::limits::{Budget, Limits, available_memory};
}

pub mod value {
    pub use crate::value::{
        Class, ClassKind, Ctx, Effects, Member, NativeClass, Result, Role, Services, TypeLine, Value, exception,
    };
}

pub mod vm {
    pub use crate::vm::missing::methods_of;
}
