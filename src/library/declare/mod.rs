//! How the library declares its members.

mod argument;

pub use argument::{Argument, Held, NonNull, Returned, Varargs, take_argument};

/// Declares a group of members for a [`NativeClass`](crate::value::NativeClass).
///
/// ```text
/// members! {
///     pub static MEMBERS;
///
///     /// The text between two positions.
///     /// "stream".substring(1, 3) => tr
///     Method substring(_cx, text: &str, begin: i64, end: Option<i64>) { slice(text, begin, end)? }
/// }
/// ```
///
/// The first comment line is the help. The second is an example and how its value prints; the tests run it. Then come
/// the [`Role`](crate::value::Role), Java's name, the context, and parameters of any [`Argument`] type. The body gives
/// anything that converts to a value, or `()` for a void method, and may use `?`. Members of one name must differ in
/// their argument counts; the body tells overloads of one count apart.
macro_rules! members {
    (
        $visibility:vis static $group:ident;
        $($(#[doc = $doc:literal])+ $role:ident $name:ident($cx:ident $(, $parameter:ident: $type:ty)*) $body:block)*
    ) => {
        $visibility static $group: &[$crate::value::Member] = &[$(
            $crate::value::Member::new(
                $crate::value::Role::$role,
                stringify!($name),
                &[$((
                    stringify!($parameter),
                    <$type as $crate::library::declare::Argument>::LEAST,
                    <$type as $crate::library::declare::Argument>::MOST,
                )),*],
                concat!($($doc, "\n"),+),
                &|$cx, _args| {
                    $cx.attend()?;
                    let _rest = &mut &*_args;
                    $(let $parameter: $type = $crate::library::declare::take_argument($cx, _rest, stringify!($parameter))?;)*
                    let returned = $body;
                    Ok($crate::library::declare::Returned::into_value(returned, $cx))
                },
            )
        ),*];
    };
}

pub(crate) use members;
