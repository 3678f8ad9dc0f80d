//! The one declaration of a library method: its name, parameters, help, example and code.

use super::{Ctx, Result, Value};

/// A member's code.
pub type Run = &'static (dyn Fn(&mut Ctx, &[Value]) -> Result<Value> + Send + Sync);

pub struct Member {
    pub role: Role,
    pub name: &'static str,
    /// Each parameter's name with the least and the most arguments it takes. A method's receiver comes first.
    parameters: &'static [(&'static str, usize, usize)],
    least: usize,
    most: usize,
    doc: &'static str,
    /// Runs it. A method's receiver is the first argument.
    pub run: Run,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Method,
    Static,
    Constructor,
    /// A static field, made each time it is read.
    Constant,
}

impl Member {
    pub const fn new(
        role: Role,
        name: &'static str,
        parameters: &'static [(&'static str, usize, usize)],
        doc: &'static str,
        run: Run,
    ) -> Self {
        let (mut least, mut most) = (0, 0usize);
        let mut index = matches!(role, Role::Method) as usize;
        while index < parameters.len() {
            least += parameters[index].1;
            most = most.saturating_add(parameters[index].2);
            index += 1;
        }
        Member { role, name, parameters, least, most, doc, run }
    }

    /// Whether it takes `count` arguments, a receiver not counted.
    #[inline]
    pub fn accepts(&self, count: usize) -> bool {
        (self.least..=self.most).contains(&count)
    }

    /// As help shows it: `substring(begin, [end])`, `of(values...)`.
    pub fn signature(&self) -> String {
        if self.role == Role::Constant {
            return self.name.to_owned();
        }
        let written = self.parameters.iter().skip(usize::from(self.role == Role::Method)).map(|(name, least, most)| {
            let name = name.trim_start_matches('_');
            match (least, most) {
                (0, 1) => format!("[{name}]"),
                (0, _) => format!("{name}..."),
                _ => name.to_owned(),
            }
        });
        format!("{}({})", self.name, written.collect::<Vec<_>>().join(", "))
    }

    pub fn help(&self) -> &'static str {
        self.doc.lines().next().unwrap_or_default().trim()
    }

    /// A script, and how its value prints.
    pub fn example(&self) -> Option<(&'static str, &'static str)> {
        let (script, value) = self.doc.lines().nth(1)?.rsplit_once(" =>")?;
        Some((script.trim(), value.trim()))
    }
}

/// Declares a group of members for a [`NativeClass`](super::NativeClass).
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
/// the [`Role`], Java's name, the context, and parameters of any [`Argument`](super::Argument) type. The body gives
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
                    <$type as $crate::value::Argument>::LEAST,
                    <$type as $crate::value::Argument>::MOST,
                )),*],
                concat!($($doc, "\n"),+),
                &|$cx, _args| {
                    $cx.attend()?;
                    let _rest = &mut &*_args;
                    $(let $parameter: $type = $crate::value::take_argument($cx, _rest, stringify!($parameter))?;)*
                    let returned = $body;
                    Ok($crate::value::Returned::into_value(returned, $cx))
                },
            )
        ),*];
    };
}

pub(crate) use members;
