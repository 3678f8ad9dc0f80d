//! The derives of leat. Use them through its `derive` feature.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Expr, ExprLit, Fields, Ident, Lit, LitStr, Meta, Path, Result};

/// Lets scripts read a struct's fields where they lie. Each becomes a component, whose help is its doc comment.
///
/// | Attribute | On | Effect |
/// |---|---|---|
/// | `#[leat(rename = "name")]` | The struct or a field | Scripts see this name |
/// | `#[leat(skip)]` | A field | Scripts do not see it |
/// | `#[leat(serde)]` | A field | It is converted by serde each time it is read, so its type need be no `Field` |
/// | `#[leat(members = function)]` | The struct | Calls `function(&mut Members<Self>)`, to add methods |
#[proc_macro_derive(HostType, attributes(leat))]
pub fn derive_host_type(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    syn::parse(input).and_then(|input| host_type(&input)).unwrap_or_else(Error::into_compile_error).into()
}

/// Lets an enum without fields be a component. Scripts see the name of the variant, or what `#[leat(rename = "name")]`
/// on it says, as a string.
#[proc_macro_derive(Field, attributes(leat))]
pub fn derive_field(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    syn::parse(input).and_then(|input| field(&input)).unwrap_or_else(Error::into_compile_error).into()
}

fn host_type(input: &DeriveInput) -> Result<TokenStream> {
    let Data::Struct(syn::DataStruct { fields: Fields::Named(fields), .. }) = &input.data else {
        let message = "`HostType` is derived for a struct with named fields; for an enum, derive `Field`";
        return Err(Error::new(input.ident.span(), message));
    };
    let Options { name, members: more, .. } = Options::of(&input.ident, &input.attrs, &["rename", "members"])?;
    let components = fields.named.iter().map(component).collect::<Result<Vec<_>>>()?;
    let (ident, more) = (&input.ident, more.map(|more| quote!(#more(members);)));
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        impl #generics ::leat::HostType for #ident #arguments #bounds {
            const NAME: &'static str = #name;

            fn describe(members: &mut ::leat::Members<Self>) {
                #(#components)*
                #more
            }
        }
    })
}

fn component(field: &syn::Field) -> Result<TokenStream> {
    let ident = field.ident.as_ref().ok_or_else(|| Error::new(field.span(), "the field needs a name"))?;
    let Options { name, is_skipped, is_serde, .. } = Options::of(ident, &field.attrs, &["rename", "skip", "serde"])?;
    let help = help(&field.attrs);
    Ok(if is_skipped {
        TokenStream::new()
    } else if is_serde {
        quote!(members.copied_component(#name, |it| ::leat::Value::new(::leat::Serde(&it.#ident))).help(#help);)
    } else {
        // An error then points at the type that is no `Field`.
        let add = quote_spanned!(field.ty.span()=> component(#name, |it: &Self| &it.#ident));
        quote!(members.#add.help(#help);)
    })
}

fn field(input: &DeriveInput) -> Result<TokenStream> {
    let refusal = "`Field` is derived for an enum without fields; mark a field of any other type `#[leat(serde)]`";
    let Data::Enum(data) = &input.data else { return Err(Error::new(input.ident.span(), refusal)) };
    let arm = |variant: &syn::Variant| {
        let (ident, name) = (&variant.ident, Options::of(&variant.ident, &variant.attrs, &["rename"])?.name);
        if variant.fields.is_empty() {
            Ok(quote!(Self::#ident {} => #name,))
        } else {
            Err(Error::new(ident.span(), refusal))
        }
    };
    let (ident, arms) = (&input.ident, data.variants.iter().map(arm).collect::<Result<Vec<_>>>()?);
    Ok(quote! {
        impl ::leat::Field for #ident {
            fn read(field: ::leat::Ref<Self>) -> ::leat::Result<::leat::Value> {
                ::leat::Value::new(match *field { #(#arms)* })
            }

            fn field_type() -> ::std::string::String {
                "String".into()
            }

            #[inline]
            fn plain(&self) -> ::leat::Plain<'_> {
                ::leat::Plain::Text(match *self { #(#arms)* })
            }
        }
    })
}

/// What the `#[leat(...)]` attributes of one item say.
struct Options {
    name: String,
    is_skipped: bool,
    is_serde: bool,
    members: Option<Path>,
}

impl Options {
    fn of(ident: &Ident, attributes: &[Attribute], allowed: &[&str]) -> Result<Options> {
        let mut options =
            Options { name: ident.unraw().to_string(), is_skipped: false, is_serde: false, members: None };
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("leat")) {
            attribute.parse_nested_meta(|meta| {
                match allowed.iter().copied().find(|word| meta.path.is_ident(word)) {
                    Some("rename") => options.name = meta.value()?.parse::<LitStr>()?.value(),
                    Some("skip") => options.is_skipped = true,
                    Some("serde") => options.is_serde = true,
                    Some("members") => options.members = Some(meta.value()?.parse()?),
                    _ => return Err(meta.error(format!("expected one of: {}", allowed.join(", ")))),
                }
                Ok(())
            })?;
        }
        Ok(options)
    }
}

/// The first paragraph of a doc comment, on one line.
fn help(attributes: &[Attribute]) -> String {
    let lines = attributes.iter().filter_map(|attribute| match &attribute.meta {
        Meta::NameValue(doc) if doc.path.is_ident("doc") => match &doc.value {
            Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) => Some(line.value().trim().to_owned()),
            _ => None,
        },
        _ => None,
    });
    Vec::from_iter(lines.take_while(|line| !line.is_empty())).join(" ")
}
