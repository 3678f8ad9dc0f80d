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
///     /// java String: String substring(int)
///     /// java String: String substring(int, int)
///     Method substring(_cx, text: &str, begin: i64, end: Option<i64>): Pure { slice(text, begin, end)? }
/// }
/// ```
///
/// The first comment line is the help. The second is an example and how its value prints; the tests run it. Then come
/// the [`Role`](crate::value::Role), Java's name, the context, and parameters of any [`Argument`] type. The body gives
/// anything that converts to a value, or `()` for a void method, and may use `?`. Members of one name must differ in
/// their argument counts; the body tells overloads of one count apart.
///
/// Each further comment line is a signature: `java` if the JDK has it and `leat` if not, the classes that declare it,
/// and its types. The type `dynamic` stands for one that only the running script knows.
///
/// ```text
/// java Stream: <R> Stream<R> map(Function<? super T, ? extends R>)
/// java Files: List<String> readAllLines(Path) throws IOException
/// java HashMap, TreeMap: new(Map<? extends K, ? extends V>)
/// java Integer: int MAX_VALUE
/// leat Stream: dynamic sum()
/// ```
///
/// The owner is the topmost library class that has the method in Java, and the type variables are those of its header.
/// An override with another result or other exceptions gets a line of its own. A test holds the `java` lines against
/// those that `tools/jdk_signatures` records. A member with such a line has valid Java as its example.
///
/// After the parameters come its [`Effects`](crate::value::Effects), unless they are `Any`. They are what the body
/// itself does, since the functions and objects that it calls guard themselves. Where a rare receiver does more, as a
/// map in access order does on `get`, declare the usual level and call `cx.admit` on the rare path.
macro_rules! members {
    (
        $visibility:vis static $group:ident;
        $(
            $(#[doc = $doc:expr])+
            $role:ident $name:ident($cx:ident $(, $parameter:ident: $type:ty)*) $(: $effects:ident)? $body:block
        )*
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
                    $cx.admit($crate::library::declare::effects!($($effects)?))?;
                    $cx.attend()?;
                    let _rest = &mut &*_args;
                    $(let $parameter: $type = $crate::library::declare::take_argument($cx, _rest, stringify!($parameter))?;)*
                    let returned = $body;
                    Ok($crate::library::declare::Returned::into_value(returned, $cx))
                },
            ).with_effects($crate::library::declare::effects!($($effects)?))
        ),*];
    };
}

macro_rules! effects {
    () => {
        $crate::value::Effects::Any
    };
    ($effects:ident) => {
        $crate::value::Effects::$effects
    };
}

pub(crate) use {effects, members};
