//! Patterns that name a variant of a host's enum. Such a value has no class, so its shape is tested.

use crate::analyze::calls::{Arguments, Site};
use crate::analyze::tree::{ExpressionId, ExpressionKind, VariableId};
use crate::analyze::types::Type;
use crate::analyze::{Analyzer, error};
use crate::library::{IS_VARIANT, Variant, VariantKind};
use crate::source::Span;
use crate::syntax::ast::{self, Name, Pattern, TypeKind};

impl Analyzer<'_> {
    /// `Card` or `Payment.Card`, unless that is a type.
    pub(super) fn variant_named(&mut self, written: &ast::Type) -> Option<Variant> {
        let TypeKind::Named { path, .. } = &written.kind else { return None };
        let is_named = |variant: &&Variant| match &path[..] {
            [name] => name.text == variant.name,
            [of, name] => of.text == variant.of && name.text == variant.name,
            _ => false,
        };
        let variant = *self.environment.variants.iter().find(is_named).filter(|_| written.dimensions == 0)?;
        self.find_qualified_type(path).is_none().then_some(variant)
    }

    pub(super) fn variant_pattern(&mut self, value: ExpressionId, pattern: &Pattern, variant: Variant) -> ExpressionId {
        let (span, holder) = (pattern.span, self.binding(pattern.binding.as_ref(), &Type::Dynamic));
        let mut conditions = vec![self.add(ExpressionKind::Bind(holder, value), Type::BOOLEAN, span)];
        let arguments = vec![
            self.variable(holder, span),
            self.constant(variant.name, Type::string(), span),
            self.constant(matches!(variant.kind, VariantKind::Unit), Type::BOOLEAN, span),
        ];
        conditions.push(self.intrinsic(&IS_VARIANT, arguments, Type::BOOLEAN, span));
        let count = match variant.kind {
            VariantKind::Unit => 0,
            VariantKind::Newtype => 1,
            VariantKind::Tuple(length) => length,
            VariantKind::Struct(fields) => fields.len(),
        };
        if let Some(components) = &pattern.components {
            if components.len() != count {
                let message = format!("the pattern needs one part for each of the {count} that `{}` has", variant.name);
                self.refuse(error(message, span, format!("this has {}", components.len())));
            }
            for (position, component) in components.iter().enumerate().take(count) {
                let part = self.variant_part(holder, variant, position, component.span);
                conditions.push(self.pattern(part, component, true).0);
            }
        }
        self.logical(false, conditions, span)
    }

    fn variant_part(&mut self, holder: VariableId, variant: Variant, position: usize, span: Span) -> ExpressionId {
        let whole = self.variable(holder, span);
        if let VariantKind::Struct(fields) = variant.kind {
            let name = Name { text: fields[position].into(), span };
            return self.call_method(whole, &Site::new(&name, Arguments::Written(&[]), &Type::Void, span));
        }
        let key = self.constant(variant.name, Type::string(), span);
        let content = self.add(ExpressionKind::Index { target: whole, key }, Type::Dynamic, span);
        if let VariantKind::Newtype = variant.kind {
            return content;
        }
        let key = self.constant(position, Type::INT, span);
        self.add(ExpressionKind::Index { target: content, key }, Type::Dynamic, span)
    }
}
