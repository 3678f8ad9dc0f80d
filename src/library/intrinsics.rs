//! What the compiler calls for the forms that are too rare to have an instruction.

use std::sync::Arc;

use super::{collections, lang};
use crate::value::{
    Array, Class, ClassKind, Code, Ctx, Effects, ElementType, Error, Function, Member, MemberCode, Object, Result,
    Role, Value, exception,
};

/// The hidden field in which an interface's wrapper keeps the function that implements it.
pub const WRAPPED_FUNCTION: &str = "$function";
/// The hidden fields that every enum constant starts with.
pub const ENUM_FIELDS: [&str; 2] = ["$name", "$ordinal"];
/// The hidden fields for the arguments of `AbstractSpliterator`'s constructor.
pub const SPLITERATOR_FIELDS: [&str; 2] = ["$size", "$flags"];

/// The service that gives a script its `args`.
pub struct ScriptArguments(pub Vec<String>);

/// None changes anything but an object that is being made.
pub(super) const fn intrinsic(name: &'static str, run: MemberCode) -> Member {
    Member::new(Role::Static, name, &[], "", run).with_effects(Effects::Pure)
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
    Ok(first(args).clone())
});

/// `super(size, characteristics)` in a spliterator's constructor.
pub static INITIALIZE_SPLITERATOR: Member = intrinsic("super", &|_, args| Ok(with_first_fields(args)));

/// `super(...)` in a class that extends one of the library's, from the object and what that constructor has made.
pub static SET_BASE: Member = intrinsic("super", &|_, args| {
    if let [object, base] = args {
        collections::set_base(object, base);
    }
    Ok(first(args).clone())
});

/// `super(source)` in a class that extends one of the library's sets, from the object and the source.
pub fn set_filler(constructor: &'static Member) -> Value {
    Function::native(2, move |cx, args| {
        collections::set_base(&args[0], &(constructor.run)(cx, &args[1..])?);
        collections::add_again(cx, &args[0], &args[1]).map(|()| args[0].clone())
    })
    .into()
}

/// Gives an enum constant its name and its position.
pub static NAME_CONSTANT: Member = intrinsic("constant", &|_, args| Ok(with_first_fields(args)));

/// The first argument, with the others in its first fields.
fn with_first_fields(args: &[Value]) -> Value {
    if let [Value::Object(object), fields @ ..] = args {
        fields.iter().enumerate().for_each(|(field, value)| object.set(field, value.clone()));
    }
    first(args).clone()
}

/// The body of a class's abstract method, given its name.
pub static ABSTRACT: Member = intrinsic("abstract", &|cx, args| {
    Err(Error::new("NoSuchMethodError", format!("`{}` is abstract", cx.show(first(args))?)))
});

/// `IOException::new`, for a built-in exception class.
pub fn exception_constructor(class: &'static Arc<Class>) -> Value {
    struct Constructor(&'static Arc<Class>);

    impl Code for Constructor {
        fn call(&self, cx: &mut Ctx, _: &Function, args: &[Value]) -> Result<Value> {
            let created = Object::new(self.0.clone());
            exception::initialize(cx, &created, args)?;
            Ok(created.into())
        }

        fn accepts(&self, count: usize) -> bool {
            count <= 2
        }
    }
    Function::new(Arc::new(Constructor(class)), []).into()
}

/// `int[]::new`.
pub fn array_constructor(element: ElementType) -> Value {
    Function::native(1, move |cx, args| Ok(Array::new(cx, element.clone(), args[0].to_int()?)?.into())).into()
}

/// What `super.name(...)` runs, where the library's method would come back to the override.
pub fn inherited(name: &str, count: usize) -> Option<&'static Member> {
    static TO_STRING: Member = intrinsic("toString", &|cx, args| {
        let mut text = String::new();
        cx.write_inherited(&mut text, first(args))?;
        Ok(text.into())
    });
    static EQUALS: Member = intrinsic("equals", &|cx, args| {
        let (this, other) = (first(args), args.last().unwrap_or(&Value::Null));
        Ok(Value::Bool(
            this.identity() == other.identity() || this.base().is_some() && cx.inherited_equals(this, other)?,
        ))
    });
    static HASH_CODE: Member = intrinsic("hashCode", &|cx, args| Ok(cx.inherited_hash_code(first(args))?.into()));
    static KEEP_ELDEST: Member = intrinsic("removeEldestEntry", &|_, _| Ok(Value::Bool(false)));
    static CLONE: Member = intrinsic("clone", &|cx, args| clone(cx, first(args)));
    match (name, count) {
        ("removeEldestEntry", 1) => Some(&KEEP_ELDEST),
        ("clone", 0) => Some(&CLONE),
        ("toString", 0) => Some(&TO_STRING),
        ("equals", 1) => Some(&EQUALS),
        ("hashCode", 0) => Some(&HASH_CODE),
        _ => lang::OBJECT.find(Role::Method, name, count),
    }
}

fn clone(cx: &mut Ctx, value: &Value) -> Result<Value> {
    let is_cloneable = |class: &Class| class.native_supertypes.iter().any(|it| it.simple_name() == "Cloneable");
    let copies_base = value.base().and_then(|base| base.class.find(Role::Method, "clone", 0));
    let object = match value {
        Value::Object(object) if copies_base.is_some() || is_cloneable(&object.class) && value.base().is_none() => {
            object
        }
        _ => return Err(Error::new("CloneNotSupportedException", value.class().map_or("", |class| &class.name))),
    };
    let copy = Object::new(object.class.clone());
    (0..object.class.fields.len()).for_each(|field| copy.set(field, object.get(field)));
    let copy = copy.into();
    if let Some(member) = copies_base {
        collections::set_base(&copy, &(member.run)(cx, std::slice::from_ref(value))?);
    }
    Ok(copy)
}
