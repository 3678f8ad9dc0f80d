//! The library's members on terms.
//!
//! Any member that declares no effects can be called for each lane. The tables here name those that have something
//! faster: vector operations, a [`Shortcut`], or no object at all.

mod collections;
mod numbers;
mod optional;
mod separator;
mod streams;
mod text;

pub use separator::Separator;

use super::{Refusal, Term, Traced, Tracer};
use crate::value::{Effects, Member, Role, Value};

/// Why a call has no formula.
pub fn unknown(name: &str) -> Refusal {
    format!("calls `{name}`").into()
}

/// Whether this class declares the member.
fn is_of(member: &Member, class: &str) -> bool {
    member.type_lines().any(|line| line.owners().any(|owner| owner == class))
}

impl Tracer<'_> {
    /// Calls a member of the library. A method's receiver comes first, and the member is the one that its sample has.
    pub fn call_member(&mut self, member: &'static Member, args: &[Term]) -> Traced {
        if let ("case", [subject, name]) = (member.name, args) {
            return self.is_constant_named(subject, name);
        } else if member.effects > Effects::Reads {
            return Err(unknown(member.name));
        }
        let special = match (member.role, args.first().and_then(Term::sample)) {
            (Role::Constant, _) if member.effects == Effects::Pure => {
                self.try_out(member, &[]).first().map(|constant| self.literal(constant)).transpose()?
            }
            (Role::Static, _) => self.call_static(member, args)?,
            // A host's only pure methods are the accessors of its components.
            (Role::Method, Some(Value::Native(handle)))
                if member.effects == Effects::Pure && handle.body().is_hosts() && handle.class.declares(member) =>
            {
                Some(self.accessor(&args[0], member.name)?)
            }
            (Role::Method, Some(Value::Str(_))) => self.text_method(member, args)?,
            (Role::Method, Some(Value::Native(handle))) if handle.class.name == "java.util.Optional" => {
                self.optional_method(handle.class, member, args)?
            }
            (Role::Method, Some(sample)) if sample.is_plain() => self.number_method(member, args)?,
            (Role::Method, Some(sample)) => self.object_method(&sample, member, args)?,
            _ => None,
        };
        special.map_or_else(|| self.apply(member, args), Ok)
    }

    fn call_static(&mut self, member: &'static Member, args: &[Term]) -> Traced<Option<Term>> {
        let tables = [
            Self::text_function,
            Self::number_function,
            Self::stream_source,
            Self::new_optional,
            Self::object_function,
        ];
        tables.into_iter().find_map(|table| table(self, member, args).transpose()).transpose()
    }
}
