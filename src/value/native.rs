//! Objects and classes written in Rust.

use std::any::Any;
use std::sync::Arc;

use super::{Borrowed, Ctx, Cursor, Effects, Error, Fields, Member, Result, Role, Sequence, Value};
use crate::cycles::{Traverse, Visitor, holds, traverse_dyn};
use crate::memory::{self, EndDrop, OVERHEAD};

/// What a search has found, if it could be made: the key's value, or `None` for a key that is not there.
pub type Answer<'a> = Option<Option<&'a Value>>;

/// The Rust side of a library or host object. What it leaves out behaves as `Object` does.
///
/// It is shared between threads, and must hold no lock while script code runs: `cx.equals`, `cx.hash`, `cx.compare`
/// and `cx.write` may all run some.
pub trait Native: Any + Send + Sync {
    fn class(&self) -> &'static NativeClass;

    /// The simple name of its class, for messages.
    fn type_name(&self) -> String {
        self.class().simple_name().to_owned()
    }

    /// What `==` compares. Objects that stand for the same thing, as two `String.class` do, give the same number.
    fn identity(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// Appends what `toString` gives.
    fn write(&self, _cx: &mut Ctx, out: &mut String) -> Result<()> {
        super::print::write_identity(out, self.class().name, self.identity());
        Ok(())
    }

    /// Asked only about an `other` that is not this very object.
    fn equals(&self, _cx: &mut Ctx, _other: &Value) -> Result<bool> {
        Ok(false)
    }

    fn hash_code(&self, _cx: &mut Ctx) -> Result<i32> {
        Ok(super::equality::hash_identity(self.identity()))
    }

    /// `compareTo`, or `None` if the two cannot be compared.
    fn compare(&self, _cx: &mut Ctx, _other: &Value) -> Result<Option<i64>> {
        Ok(None)
    }

    /// What a for-each loop walks, or `None` if this is not iterable.
    fn cursor(self: Arc<Self>, _cx: &mut Ctx) -> Result<Option<Box<dyn Cursor>>> {
        Ok(None)
    }

    /// What walking its [`Native::cursor`] may do.
    fn cursor_effects(&self) -> Effects {
        Effects::Any
    }

    /// The storage of a list that is no view of another.
    fn sequence(&self) -> Option<&Arc<Sequence>> {
        None
    }

    /// Hands `take` what is found for each key, if this is a hash map or set in which a search changes nothing. A key
    /// without a [`Borrowed::plain_hash`] gets no answer. `take` runs under a lock.
    fn look_up(&self, _keys: &[Borrowed], _take: &mut dyn FnMut(&[Answer])) -> Option<()> {
        None
    }

    /// Its fields, if their names are known only as the script runs. All instances of a class must agree on this.
    fn fields(&self) -> Option<&dyn Fields> {
        None
    }

    /// Whether it is a host's, which scripts change only through the methods that the host gives them.
    fn is_hosts(&self) -> bool {
        false
    }

    /// Whether it can stand for a function, through [`Native::call`].
    fn is_callable(&self) -> bool {
        false
    }

    /// It must [admit](Ctx::admit) its own effects.
    fn call(&self, _cx: &mut Ctx, _args: &[Value]) -> Result<Value> {
        Err(Error::new("ClassCastException", format!("{} is not a function", self.type_name())))
    }

    /// Shows the cycle collector the values that it holds: write `holds!(field, other_field);`. If it can take in a
    /// value after it was made, it also calls [`Value::track`] on that value.
    fn traverse<'a>(&'a self, _visitor: &mut Visitor<'a>) {}
}

traverse_dyn!(Native);

/// A native object behind a thin pointer, which keeps [`Value`] at two words.
pub struct Handle {
    pub class: &'static NativeClass,
    body: Arc<dyn Native>,
    _after_body: EndDrop,
}

impl Handle {
    #[inline]
    pub fn body(&self) -> &Arc<dyn Native> {
        &self.body
    }

    #[inline]
    pub fn downcast<T: Native>(&self) -> Option<&T> {
        (&*self.body as &dyn Any).downcast_ref()
    }

    pub fn share<T: Native>(&self) -> Option<Arc<T>> {
        (self.body.clone() as Arc<dyn Any + Send + Sync>).downcast().ok()
    }

    fn bytes(&self) -> usize {
        2 * OVERHEAD + size_of::<Handle>() + size_of_val(&*self.body)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        memory::credit(self.bytes());
        memory::begin_drop(&self.body);
    }
}

impl<T: Native> From<Arc<T>> for Value {
    #[inline]
    fn from(body: Arc<T>) -> Value {
        let handle = Handle { class: body.class(), body, _after_body: EndDrop };
        memory::charge(handle.bytes());
        Value::Native(Arc::new(handle))
    }
}

impl<T: Native> From<T> for Value {
    #[inline]
    fn from(body: T) -> Value {
        Arc::new(body).into()
    }
}

/// A class or interface of the library. Dispatch, completion, help and the reference pages all read these.
pub struct NativeClass {
    /// The qualified name, as `getName()` gives it: `java.util.Map$Entry`.
    pub name: &'static str,
    pub help: &'static str,
    /// The direct supertypes. `Object` goes without saying.
    pub supertypes: &'static [&'static NativeClass],
    member_groups: &'static [&'static [Member]],
    /// Its header in Java, and on a second line the abstract method of a functional interface. It may be empty.
    pub declaration: &'static str,
}

impl NativeClass {
    pub const fn new(
        name: &'static str,
        help: &'static str,
        supertypes: &'static [&'static NativeClass],
        member_groups: &'static [&'static [Member]],
    ) -> Self {
        NativeClass { name, help, supertypes, member_groups, declaration: "" }
    }

    /// Adds its type parameters and its supertypes in Java, which may differ from those that it takes methods from:
    /// `"interface UnaryOperator<T> extends Function<T, T>"`, `"interface Function<T, R>\nR apply(T)"`.
    pub const fn declared_as(self, declaration: &'static str) -> Self {
        NativeClass { declaration, ..self }
    }

    pub fn simple_name(&self) -> &'static str {
        self.name.rsplit(['.', '$']).next().unwrap_or(self.name)
    }

    /// The name that scripts write: `Map.Entry`.
    pub fn written_name(&self) -> String {
        self.name.rsplit('.').next().unwrap_or(self.name).replace('$', ".")
    }

    /// Its header as help shows it.
    pub fn shown_header(&self) -> String {
        let header = self.declaration.lines().next().unwrap_or_default();
        header.strip_prefix("leat ").map_or(header.to_owned(), |header| format!("{header}  // leat only"))
    }

    /// Whether this is `other` or lies below it.
    pub fn is_a(&self, other: &NativeClass) -> bool {
        std::ptr::eq(self, other) || self.supertypes.iter().any(|supertype| supertype.is_a(other))
    }

    /// The members that this class itself declares.
    pub fn own_members(&self) -> impl Iterator<Item = &'static Member> + use<> {
        self.member_groups.iter().copied().flatten()
    }

    /// Whether `member` is one of its own. Each group is a `static` or is leaked, so a member has one address.
    #[inline]
    pub fn declares(&self, member: &Member) -> bool {
        self.member_groups.iter().any(|group| group.as_ptr_range().contains(&std::ptr::from_ref(member)))
    }

    /// Its own members and then the inherited ones. Constructors are not inherited.
    pub fn all_members(&self) -> Vec<&'static Member> {
        let inherited = self.supertypes.iter().flat_map(|supertype| supertype.all_members());
        self.own_members().chain(inherited.filter(|member| member.role != Role::Constructor)).collect()
    }

    /// The nearest member that takes `count` arguments, a receiver not counted.
    pub fn find(&self, role: Role, name: &str, count: usize) -> Option<&'static Member> {
        let own = self.own_members().find(|member| member.name == name && member.role == role && member.accepts(count));
        if own.is_some() || role == Role::Constructor {
            return own;
        }
        self.supertypes.iter().find_map(|supertype| supertype.find(role, name, count))
    }
}

impl Traverse for Handle {
    holds!(body);
}
