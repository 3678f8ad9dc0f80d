//! The built-in exception classes, and the fields that every exception starts with.

use std::sync::{Arc, OnceLock};

use super::{Array, Class, ClassKind, Ctx, Error, Items, Object, Result, Value};

pub const MESSAGE: usize = 0;
pub const CAUSE: usize = 1;
const SUPPRESSED: usize = 2;

/// Each class's package, name and parent.
const HIERARCHY: &[(&str, &str, &str)] = &[
    ("java.lang", "Throwable", ""),
    ("java.lang", "Exception", "Throwable"),
    ("java.lang", "RuntimeException", "Exception"),
    ("java.lang", "ArithmeticException", "RuntimeException"),
    ("java.lang", "ArrayStoreException", "RuntimeException"),
    ("java.lang", "ClassCastException", "RuntimeException"),
    ("java.lang", "IllegalArgumentException", "RuntimeException"),
    ("java.lang", "NumberFormatException", "IllegalArgumentException"),
    ("java.lang", "IllegalStateException", "RuntimeException"),
    ("java.lang", "IndexOutOfBoundsException", "RuntimeException"),
    ("java.lang", "ArrayIndexOutOfBoundsException", "IndexOutOfBoundsException"),
    ("java.lang", "StringIndexOutOfBoundsException", "IndexOutOfBoundsException"),
    ("java.lang", "MatchException", "RuntimeException"),
    ("java.lang", "NegativeArraySizeException", "RuntimeException"),
    ("java.lang", "NullPointerException", "RuntimeException"),
    ("java.lang", "SecurityException", "RuntimeException"),
    ("java.lang", "UnsupportedOperationException", "RuntimeException"),
    ("java.lang", "CloneNotSupportedException", "Exception"),
    ("java.lang", "InterruptedException", "Exception"),
    ("java.lang", "ReflectiveOperationException", "Exception"),
    ("java.lang", "ClassNotFoundException", "ReflectiveOperationException"),
    ("java.lang", "Error", "Throwable"),
    ("java.lang", "AssertionError", "Error"),
    ("java.lang", "LinkageError", "Error"),
    ("java.lang", "ExceptionInInitializerError", "LinkageError"),
    ("java.lang", "NoSuchFieldError", "LinkageError"),
    ("java.lang", "NoSuchMethodError", "LinkageError"),
    ("java.lang", "VirtualMachineError", "Error"),
    ("java.lang", "InternalError", "VirtualMachineError"),
    ("java.lang", "OutOfMemoryError", "VirtualMachineError"),
    ("java.lang", "StackOverflowError", "VirtualMachineError"),
    ("java.util", "ConcurrentModificationException", "RuntimeException"),
    ("java.util", "EmptyStackException", "RuntimeException"),
    ("java.util", "NoSuchElementException", "RuntimeException"),
    ("java.util", "InputMismatchException", "NoSuchElementException"),
    ("java.util", "IllegalFormatException", "IllegalArgumentException"),
    ("java.util", "DuplicateFormatFlagsException", "IllegalFormatException"),
    ("java.util", "FormatFlagsConversionMismatchException", "IllegalFormatException"),
    ("java.util", "IllegalFormatCodePointException", "IllegalFormatException"),
    ("java.util", "IllegalFormatConversionException", "IllegalFormatException"),
    ("java.util", "IllegalFormatFlagsException", "IllegalFormatException"),
    ("java.util", "IllegalFormatPrecisionException", "IllegalFormatException"),
    ("java.util", "IllegalFormatWidthException", "IllegalFormatException"),
    ("java.util", "MissingFormatArgumentException", "IllegalFormatException"),
    ("java.util", "MissingFormatWidthException", "IllegalFormatException"),
    ("java.util", "UnknownFormatConversionException", "IllegalFormatException"),
    ("java.util.concurrent", "CancellationException", "IllegalStateException"),
    ("java.util.concurrent", "CompletionException", "RuntimeException"),
    ("java.util.concurrent", "ExecutionException", "Exception"),
    ("java.util.concurrent", "TimeoutException", "Exception"),
    ("java.util.regex", "PatternSyntaxException", "IllegalArgumentException"),
    ("java.time", "DateTimeException", "RuntimeException"),
    ("java.time.format", "DateTimeParseException", "DateTimeException"),
    ("java.time.temporal", "UnsupportedTemporalTypeException", "DateTimeException"),
    ("java.time.zone", "ZoneRulesException", "DateTimeException"),
    ("java.security", "GeneralSecurityException", "Exception"),
    ("java.security", "NoSuchAlgorithmException", "GeneralSecurityException"),
    ("java.text", "ParseException", "Exception"),
    ("java.io", "IOException", "Exception"),
    ("java.io", "EOFException", "IOException"),
    ("java.io", "FileNotFoundException", "IOException"),
    ("java.io", "UnsupportedEncodingException", "IOException"),
    ("java.io", "UncheckedIOException", "RuntimeException"),
    ("java.util.zip", "ZipException", "IOException"),
    ("java.nio.charset", "CharacterCodingException", "IOException"),
    ("java.nio.charset", "MalformedInputException", "CharacterCodingException"),
    ("java.nio.charset", "UnmappableCharacterException", "CharacterCodingException"),
    ("java.nio.charset", "UnsupportedCharsetException", "IllegalArgumentException"),
    ("java.nio.file", "FileSystemException", "IOException"),
    ("java.nio.file", "AccessDeniedException", "FileSystemException"),
    ("java.nio.file", "DirectoryNotEmptyException", "FileSystemException"),
    ("java.nio.file", "FileAlreadyExistsException", "FileSystemException"),
    ("java.nio.file", "FileSystemLoopException", "FileSystemException"),
    ("java.nio.file", "NoSuchFileException", "FileSystemException"),
    ("java.nio.file", "NotDirectoryException", "FileSystemException"),
    ("java.nio.file", "NotLinkException", "FileSystemException"),
    ("java.nio.file", "InvalidPathException", "IllegalArgumentException"),
];

/// The simple names of the built-in exception classes.
pub fn names() -> impl Iterator<Item = &'static str> {
    HIERARCHY.iter().map(|(_, name, _)| *name)
}

/// A built-in exception class by its simple name.
pub fn class_named(name: &str) -> Option<&'static Arc<Class>> {
    HIERARCHY.iter().position(|(_, known, _)| *known == name).map(class_at)
}

fn class_at(index: usize) -> &'static Arc<Class> {
    static CLASSES: [OnceLock<Arc<Class>>; HIERARCHY.len()] = [const { OnceLock::new() }; HIERARCHY.len()];
    CLASSES[index].get_or_init(|| {
        let (package, name, parent) = HIERARCHY[index];
        let ancestors =
            class_named(parent).into_iter().flat_map(|parent| [parent].into_iter().chain(&parent.supertypes));
        Arc::new(Class {
            name: format!("{package}.{name}"),
            simple_name: name.to_owned(),
            kind: ClassKind::Exception,
            fields: ["$message", "$cause", "$suppressed"].map(|field| (field.into(), None)).into(),
            supertypes: ancestors.cloned().collect(),
            ..Class::default()
        })
    })
}

/// A new exception of a built-in class.
pub fn create(class: &str, message: Value) -> Value {
    let known = class_named(class);
    debug_assert!(known.is_some(), "{class} is not a built-in exception");
    let exception = Object::new(known.unwrap_or_else(|| class_at(0)).clone());
    exception.set(MESSAGE, message);
    exception.into()
}

/// Does what the standard constructors do with `()`, `(message)`, `(cause)` or `(message, cause)`.
pub fn initialize(cx: &mut Ctx, exception: &Object, args: &[Value]) -> Result<()> {
    let (message, cause) = match args {
        [] => (Value::Null, &Value::Null),
        [only] if only.is_null() => (Value::Null, only),
        [only] => (cx.show(only)?.into(), if as_exception(only).is_some() { only } else { &Value::Null }),
        [message, cause, ..] if cause.is_null() || as_exception(cause).is_some() => (message.clone(), cause),
        [_, other, ..] => return Err(Error::wrong_type("Throwable", other)),
    };
    exception.set(MESSAGE, message);
    exception.set(CAUSE, cause.clone());
    Ok(())
}

pub fn as_exception(value: &Value) -> Option<&Arc<Object>> {
    match value {
        Value::Object(object) if object.class.kind == ClassKind::Exception => Some(object),
        _ => None,
    }
}

pub fn is_instance(value: &Value, class: &str) -> bool {
    value.class().zip(class_named(class)).is_some_and(|(own, wanted)| own.is_a(wanted))
}

pub fn suppressed(exception: &Object) -> Items {
    match exception.get(SUPPRESSED) {
        Value::Array(array) => array.sequence().map(|all| Items::clone(&all.snapshot())).unwrap_or_default(),
        _ => Items::default(),
    }
}

pub fn add_suppressed(exception: &Object, other: &Value) {
    match &exception.get(SUPPRESSED) {
        // This array never reaches a script, so it may grow.
        Value::Array(array) if let Some(all) = array.sequence() => {
            other.track();
            all.edit(|all| all.push(other.clone()));
        }
        _ => exception.set(SUPPRESSED, Array::of_objects("Throwable", vec![other.clone()].into()).into()),
    }
}
