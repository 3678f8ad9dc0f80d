//! The one declaration of a library method: its name, parameters, help, example and code.

use super::{Ctx, Effects, Result, Value};

/// A member's code.
pub type MemberCode = &'static (dyn Fn(&mut Ctx, &[Value]) -> Result<Value> + Send + Sync);

pub struct Member {
    pub role: Role,
    pub name: &'static str,
    pub effects: Effects,
    /// Each parameter's name with the least and the most arguments it takes. A method's receiver comes first.
    parameters: &'static [(&'static str, usize, usize)],
    least: usize,
    most: usize,
    doc: &'static str,
    /// Runs it. A method's receiver is the first argument.
    pub run: MemberCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Method,
    Static,
    Constructor,
    /// A static field, made each time it is read.
    Constant,
}

/// One signature of a member, as text. It is parsed when a script first needs it, so that start-up does not pay.
#[derive(Clone, Copy, Debug)]
pub struct TypeLine {
    /// Whether the JDK has it.
    pub is_java: bool,
    /// Whether it comes from a host's Rust types. It then holds for whatever class has the member.
    pub is_hosts: bool,
    owners: &'static str,
    /// `<R> Stream<R> map(Function<? super T, ? extends R>)`.
    pub text: &'static str,
}

impl TypeLine {
    /// The classes that declare it, as scripts write them: `Map.Entry`.
    pub fn owners(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.owners.split(", ")
    }

    /// As help shows it under the class `home`, which goes without saying.
    pub fn shown(&self, home: &str) -> String {
        let owners = if self.owners == home { String::new() } else { format!("{}: ", self.owners) };
        format!("{owners}{}{}", self.text, if self.is_java { "" } else { "  // leat only" })
    }
}

impl Member {
    pub const fn new(
        role: Role,
        name: &'static str,
        parameters: &'static [(&'static str, usize, usize)],
        doc: &'static str,
        run: MemberCode,
    ) -> Self {
        let (mut least, mut most) = (0, 0usize);
        let mut index = matches!(role, Role::Method) as usize;
        while index < parameters.len() {
            least += parameters[index].1;
            most = most.saturating_add(parameters[index].2);
            index += 1;
        }
        Member { role, name, effects: Effects::Any, parameters, least, most, doc, run }
    }

    pub const fn with_effects(self, effects: Effects) -> Self {
        Member { effects, ..self }
    }

    /// The lines that give its types, as `members!` describes them.
    pub fn type_lines(&self) -> impl Iterator<Item = TypeLine> + use<> {
        self.doc.lines().skip(2).filter_map(|line| {
            let (mark, rest) = line.trim_start().split_once(' ')?;
            let (owners, text) = rest.split_once(": ")?;
            Some(TypeLine { is_java: mark != "leat", is_hosts: mark == "host", owners, text })
        })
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

/// The host's method that assigning a field calls: `setTotal` for `total`.
pub fn setter_name(field: &str) -> String {
    let mut letters = field.chars();
    "set".chars().chain(letters.next().into_iter().flat_map(char::to_uppercase)).chain(letters).collect()
}
