//! What the compiler calls for the forms that are too rare to have an instruction.

use super::WRAPPED_FUNCTION;
use crate::library::{collections, lang};
use crate::value::{Array, ClassKind, Error, Member, MemberCode, Object, Role, Value, exception};

/// The service that gives a script its `args`.
pub struct ScriptArguments(pub Vec<String>);

const fn intrinsic(name: &'static str, run: MemberCode) -> Member {
    Member::new(Role::Static, name, &[], "", run)
}

fn first(args: &[Value]) -> &Value {
    args.first().unwrap_or(&Value::Null)
}

/// `args`.
pub static ARGUMENTS: Member = intrinsic("args", &|cx, _| {
    let given = cx.services.get::<ScriptArguments>().into_iter().flat_map(|given| &given.0);
    Ok(Array::of_objects("String", given.map(|text| text.as_str().into()).collect()).into())
});

/// `[a, b]`.
pub static LIST: Member = intrinsic("list", &|_, args| Ok(collections::new_list(args.iter().cloned().collect())));

/// The end of a switch expression that has no case for its subject.
pub static NO_MATCH: Member = intrinsic("switch", &|_, args| {
    Err(Error::new("MatchException", format!("no case matches {}", first(args).sketch())))
});

/// Whether a value is the enum constant of a name.
pub static IS_CONSTANT: Member = intrinsic("case", &|cx, args| {
    Ok(Value::Bool(match args {
        [Value::Object(object), name] if object.class.kind == ClassKind::Enum => {
            object.get(Object::ENUM_NAME).plain_equals(name) == Some(true)
        }
        [value @ Value::Native(_), Value::Str(name)] => cx.show(value)? == *name,
        _ => false,
    }))
});

/// An enum's `valueOf`, from the name asked for, the enum's own name and its constants.
pub static VALUE_OF: Member = intrinsic("valueOf", &|_, args| {
    let [Value::Str(name), Value::Str(class), constants @ ..] = args else {
        return Err(Error::wrong_type("String", first(args)));
    };
    let is_named = |constant: &&Value| matches!(constant, Value::Object(object) if object.get(Object::ENUM_NAME).plain_equals(first(args)) == Some(true));
    let unknown = || Error::new("IllegalArgumentException", format!("No enum constant {class}.{name}"));
    constants.iter().find(is_named).cloned().ok_or_else(unknown)
});

/// The function that implements an interface, out of its wrapper if it has one.
pub static UNWRAP: Member = intrinsic("unwrap", &|_, args| {
    Ok(match first(args) {
        Value::Object(wrapper) if let Some(field) = wrapper.class.field_index(WRAPPED_FUNCTION) => wrapper.get(field),
        function => function.clone(),
    })
});

/// `super(...)` in an exception's constructor.
pub static INITIALIZE_EXCEPTION: Member = intrinsic("super", &|cx, args| {
    if let [Value::Object(created), args @ ..] = args {
        exception::initialize(cx, created, args)?;
    }
    Ok(Value::Null)
});

/// What `super.name(...)` runs, where the library's method would come back to the override.
pub fn inherited(name: &str, count: usize) -> Option<&'static Member> {
    static TO_STRING: Member = intrinsic("toString", &|cx, args| {
        let mut text = String::new();
        cx.write_inherited(&mut text, first(args))?;
        Ok(text.into())
    });
    static EQUALS: Member = intrinsic("equals", &|_, args| {
        Ok(Value::Bool(first(args).identity() == args.last().and_then(Value::identity)))
    });
    static HASH_CODE: Member = intrinsic("hashCode", &|_, args| Ok(first(args).identity_hash().into()));
    static CLONE: Member = intrinsic("clone", &|_, args| match first(args) {
        Value::Object(object) if object.class.native_supertypes.iter().any(|it| it.simple_name() == "Cloneable") => {
            let copy = Object::new(object.class.clone());
            (0..object.class.fields.len()).for_each(|field| copy.set(field, object.get(field)));
            Ok(copy.into())
        }
        other => Err(Error::new("CloneNotSupportedException", other.class().map_or("", |class| &class.name))),
    });
    match (name, count) {
        ("clone", 0) => Some(&CLONE),
        ("toString", 0) => Some(&TO_STRING),
        ("equals", 1) => Some(&EQUALS),
        ("hashCode", 0) => Some(&HASH_CODE),
        _ => lang::OBJECT.find(Role::Method, name, count),
    }
}
