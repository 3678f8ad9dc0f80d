//! Making classes and their members known, before any of their code is read.

use arcstr::ArcStr;

use super::MOST_FIELDS;
use crate::analyze::declarations::{Change, Field, Global};
use crate::analyze::functions::Heading;
use crate::analyze::tree::Origin;
use crate::analyze::types::{ClassRef, Header, Type, erased_name};
use crate::analyze::units::Stage;
use crate::analyze::{Analyzer, ClassId, ClassInfo, FunctionId, GlobalId, GroupId, error, unique_id};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, Member, Modifiers, Name, TypeDeclaration, TypeDeclarationKind, TypeKind};
use crate::syntax::with_stack;
use crate::value::{ClassKind, DeclaredType};

impl Analyzer<'_> {
    pub(in crate::analyze) fn declare_types(&mut self, declarations: &[&TypeDeclaration]) {
        self.declaring(|analyzer| {
            let classes = analyzer.name_types(declarations);
            classes.iter().for_each(|(class, declaration)| analyzer.find_supertypes(*class, declaration));
            classes.iter().for_each(|(class, declaration)| analyzer.declare_body(*class, declaration));
        });
    }

    /// Runs `declare`, and then finishes the classes that it has declared, and those of the files that it has needed.
    pub(in crate::analyze) fn declaring<T>(&mut self, declare: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.units.is_declaring, true);
        let result = declare(self);
        self.advance_units(Stage::Members);
        self.link_ancestors();
        self.complete_classes();
        self.units.is_declaring = outer;
        result
    }

    /// Puts the types into the innermost scope. A second one of a name is refused and left out.
    pub(in crate::analyze) fn name_types<'d>(
        &mut self,
        declarations: &[&'d TypeDeclaration],
    ) -> Vec<(ClassId, &'d TypeDeclaration)> {
        let (first, mut classes) = (self.known.classes.len() as ClassId, Vec::new());
        for declaration in declarations {
            let name = declaration.name.text.clone();
            let earlier = self.scopes.last().map_or(&self.unit().types, |scope| &scope.types).get(&name).copied();
            if earlier.is_some_and(|earlier| earlier >= first) {
                self.refuse(declared_twice(declaration));
                continue;
            }
            let may_capture = !self.scopes.is_empty() && declaration.kind == TypeDeclarationKind::Class;
            let class = self.name_type(declaration, self.current_class(), may_capture);
            match self.scopes.last_mut() {
                Some(scope) => scope.types.insert(name.clone(), class),
                None => self.unit_mut().types.insert(name.clone(), class),
            };
            if self.scopes.is_empty() && self.is_main_unit() {
                self.known.changes.push(Change::Type(name, earlier));
            }
            classes.push((class, *declaration));
        }
        classes
    }

    fn name_type(&mut self, declaration: &TypeDeclaration, outer: Option<ClassId>, may_capture: bool) -> ClassId {
        let (simple_name, modifiers) = (&declaration.name.text, declaration.modifiers);
        let name = match outer {
            Some(outer) => format!("{}${simple_name}", self.known.class(outer).name),
            None if self.is_java() && !self.unit().package.is_empty() => {
                format!("{}.{simple_name}", self.unit().package)
            }
            None => simple_name.to_string(),
        };
        let kind = match declaration.kind {
            TypeDeclarationKind::Class => ClassKind::Plain,
            TypeDeclarationKind::Interface => ClassKind::Interface,
            TypeDeclarationKind::Record(_) => ClassKind::Record,
            TypeDeclarationKind::Enum(_) => ClassKind::Enum,
        };
        let header = Header {
            parameters: self.new_type_parameters(&declaration.type_parameters),
            is_interface: kind == ClassKind::Interface,
            is_abstract: modifiers.is_abstract,
            is_final: modifiers.is_final || matches!(kind, ClassKind::Record | ClassKind::Enum),
            is_enum: kind == ClassKind::Enum,
            ..Header::default()
        };
        let (simple_name, span) = (simple_name.to_string(), declaration.name.span);
        let info = ClassInfo { name, simple_name, span, kind, modifiers, header, may_capture, ..ClassInfo::default() };
        with_stack(|| self.new_class(info, outer, &declaration.members))
    }

    /// Adds a class that stands in the text of `outer`, and names the types among its members.
    pub(super) fn new_class(&mut self, info: ClassInfo, outer: Option<ClassId>, members: &[Member]) -> ClassId {
        self.is_halted(1);
        let (class, is_interface) = (self.known.classes.len() as ClassId, info.header.is_interface);
        let outermost = outer.map_or(class, |outer| self.known.class(outer).outermost);
        let constructors = self.known.new_group();
        self.known.classes.push(ClassInfo { id: unique_id(), outermost, constructors, ..info });
        for nested in nested_types(members) {
            if self.known.class(class).types.contains_key(&nested.name.text) {
                self.refuse(declared_twice(nested));
                continue;
            }
            let is_inner = nested.kind == TypeDeclarationKind::Class && !nested.modifiers.is_static && !is_interface;
            let id = self.name_type(nested, Some(class), is_inner);
            self.known.class_mut(id).member_of = Some(class);
            self.known.class_mut(class).types.insert(nested.name.text.clone(), id);
        }
        class
    }

    /// The classes among the members of one, with their declarations.
    pub(super) fn nested<'d>(&self, class: ClassId, members: &'d [Member]) -> Vec<(ClassId, &'d TypeDeclaration)> {
        let found =
            |nested: &'d TypeDeclaration| Some((*self.known.class(class).types.get(&nested.name.text)?, nested));
        nested_types(members).filter_map(found).filter(|(id, it)| self.known.class(*id).span == it.name.span).collect()
    }

    pub(in crate::analyze) fn declare_body(&mut self, class: ClassId, declaration: &TypeDeclaration) {
        self.declare_members(class, &declaration.kind, &declaration.members);
    }

    pub(super) fn declare_members(&mut self, class: ClassId, kind: &TypeDeclarationKind, members: &[Member]) {
        self.advance_units(Stage::Supertypes);
        self.link_ancestors();
        let ClassInfo { constructors, ref simple_name, span, .. } = *self.known.class(class);
        let name = Name { text: simple_name.as_str().into(), span };
        self.inside(class, |analyzer| {
            let mut canonical = None;
            match kind {
                TypeDeclarationKind::Record(components) => {
                    canonical = analyzer.declare_components(class, &name, components, members)
                }
                TypeDeclarationKind::Enum(constants) => analyzer.declare_constants(class, constants),
                _ => {}
            }
            let is_declared =
                |member: &Member| matches!(member, Member::Constructor(it) if Some(it.name.span) == canonical);
            members.iter().filter(|it| !is_declared(it)).for_each(|member| analyzer.declare_member(class, member));
            analyzer
                .nested(class, members)
                .into_iter()
                .for_each(|(nested, declaration)| analyzer.declare_body(nested, declaration));
            if analyzer.known.overloads(constructors).is_empty() {
                analyzer.declare_overload(constructors, &Heading::new(&name, Some(class), &[]));
            }
        });
        if self.known.class(class).fields.len() > MOST_FIELDS {
            self.known.class_mut(class).fields.truncate(MOST_FIELDS);
            self.refuse(error(format!("a type may have at most {MOST_FIELDS} fields"), span, "this one has more"));
        }
    }

    /// Also declares the canonical constructor, which comes first, and gives its place if it is written out.
    fn declare_components(
        &mut self,
        class: ClassId,
        name: &Name,
        components: &[ast::Parameter],
        members: &[Member],
    ) -> Option<Span> {
        let modifiers = Modifiers { is_final: true, is_private: true, ..Modifiers::default() };
        for component in components {
            let ty = self.declared(component.declared_type.as_ref());
            self.declare_instance_field(class, &component.name, ty, modifiers);
            let declared = self.declared_type(component.declared_type.as_ref());
            self.known.class_mut(class).components.push(declared);
        }
        let has_code =
            members.iter().any(|it| matches!(it, Member::Constructor(_) | Member::CompactConstructor { .. }));
        self.known.class_mut(class).is_plain_record = !has_code && !components.iter().any(|it| it.is_varargs);
        let wanted = self.written_parameters(components);
        let written = members.iter().find_map(|member| match member {
            Member::Constructor(it) if self.written_parameters(&it.parameters) == wanted => Some(it),
            _ => None,
        });
        let heading =
            written.map_or_else(|| Heading::new(name, Some(class), components), |it| Heading::of(it, Some(class)));
        self.declare_overload(self.known.class(class).constructors, &heading);
        written.map(|it| it.name.span)
    }

    fn declared_type(&mut self, written: Option<&ast::Type>) -> DeclaredType {
        let Some(written) = written else { return DeclaredType::default() };
        let mut declared = DeclaredType { dimensions: written.dimensions, ..DeclaredType::default() };
        match &written.kind {
            TypeKind::Wildcard { bound, .. } => return self.declared_type(bound.as_deref()),
            TypeKind::Named { path, .. } if path.len() == 1 && self.type_parameter(&path[0].text).is_some() => {
                return declared;
            }
            TypeKind::Named { path, arguments } => {
                declared.arguments = arguments.iter().map(|it| with_stack(|| self.declared_type(Some(it)))).collect();
                if let Some(ClassRef::Script(class)) = self.find_qualified_type(path) {
                    declared.class = self.known.class(class).id;
                }
            }
            TypeKind::Primitive(_) | TypeKind::Void => {}
        }
        let name =
            written.primitive().map_or_else(|| erased_name(&written.kind, 0), |it| self.stored(it).name().to_owned());
        DeclaredType { name, ..declared }
    }

    fn declare_member(&mut self, class: ClassId, member: &Member) {
        match member {
            Member::Fields(fields) => {
                for (field, ty) in fields.variables.iter().zip(self.variable_types(fields)) {
                    if fields.modifiers.is_static {
                        self.refuse_static_use(class, ty.iter(), field.name.span);
                    }
                    self.declare_field(class, fields.modifiers, field, ty);
                }
            }
            Member::Method(method) => {
                let group = self.method_group(class, &method.name.text, method.modifiers.is_static);
                let id = self.declare_overload(group, &Heading::of(method, Some(class)));
                if method.modifiers.is_static && !self.known.class(class).header.parameters.is_empty() {
                    let signature = self.known.function(id).signature.clone();
                    self.refuse_static_use(
                        class,
                        signature.parameters.iter().chain([&signature.result]),
                        method.name.span,
                    );
                }
            }
            Member::Constructor(it) => {
                _ = self.declare_overload(self.known.class(class).constructors, &Heading::of(it, Some(class)))
            }
            Member::Initializer { is_static: true, .. } => self.need_static_initializer(class),
            Member::Initializer { is_static: false, .. } => self.need_instance_initializer(class),
            Member::CompactConstructor { .. } | Member::Type(_) => {}
        }
    }

    /// A static member belongs to no instance, and so cannot have the class's type parameters in its types.
    fn refuse_static_use<'t>(&mut self, class: ClassId, types: impl Iterator<Item = &'t Type> + Clone, span: Span) {
        let mut own = self.known.class(class).header.parameters.iter().map(|it| Type::Parameter(it.id));
        if let Some(used) = own.find(|own| types.clone().any(|ty| ty.mentions(&|part| part == own))) {
            let name = self.known.show(&used);
            let refusal = error(format!("a static member cannot use the class's `{name}`"), span, "this is static");
            self.not_java(refusal.help(format!("remove `static`, or give a method its own: `static <{name}> ...`")));
        }
    }

    fn declare_field(
        &mut self,
        class: ClassId,
        mut modifiers: Modifiers,
        field: &ast::Variable,
        written: Option<Type>,
    ) {
        if written.is_none() {
            self.not_java(error("a field needs a type", field.name.span, "has `var`").help("write its type"));
        }
        let is_interface = self.known.class(class).header.is_interface;
        (modifiers.is_static, modifiers.is_final) =
            (modifiers.is_static || is_interface, modifiers.is_final || is_interface);
        if !modifiers.is_static {
            self.declare_instance_field(class, &field.name, written.unwrap_or_default(), modifiers);
            return field.value.iter().for_each(|_| self.need_instance_initializer(class));
        }
        let constant = match field.value.as_ref().map(|value| &value.kind) {
            Some(ast::ExpressionKind::Literal(literal)) if modifiers.is_final => Some(self.literal_value(literal)),
            _ => None,
        };
        let ty = written
            .clone()
            .or_else(|| Some(constant.as_ref()?.1.clone()).filter(|it| *it != Type::Null))
            .unwrap_or_default();
        let constant = constant.filter(|(_, own)| self.fit(own, &ty).is_some()).and_then(|(value, _)| {
            ty.primitive().map_or(Ok(value.clone()), |primitive| self.stored(primitive).convert(&value)).ok()
        });
        if constant.is_none() {
            self.need_static_initializer(class);
        }
        self.declare_static(
            class,
            Global {
                name: field.name.text.clone(),
                ty,
                is_typed: written.is_some(),
                modifiers,
                constant,
                ..Global::default()
            },
        );
    }

    fn declare_instance_field(&mut self, class: ClassId, name: &Name, ty: Type, modifiers: Modifiers) {
        let primitive = ty.primitive().map(|it| self.stored(it));
        if self.known.class(class).fields.iter().take(MOST_FIELDS).any(|it| it.name == name.text) {
            self.not_java(error(format!("the field `{}` is declared twice", name.text), name.span, "the second time"));
        }
        self.known.class_mut(class).fields.push(Field { name: name.text.clone(), ty, primitive, modifiers });
    }

    pub(super) fn declare_static(&mut self, class: ClassId, global: Global) -> GlobalId {
        let name = global.name.clone();
        let id = self.known.new_global(Global { origin: Origin::Static(class), ..global });
        self.known.class_mut(class).statics.insert(name, id);
        id
    }

    /// The group of a method's overloads. It is added if it is new.
    pub(super) fn method_group(&mut self, class: ClassId, name: &ArcStr, is_static: bool) -> GroupId {
        let unused = self.known.groups.len() as GroupId;
        let class = self.known.class_mut(class);
        let group = *if is_static { &mut class.static_methods } else { &mut class.methods }
            .entry(name.clone())
            .or_insert(unused);
        if group == unused { self.known.new_group() } else { group }
    }

    pub(super) fn need_static_initializer(&mut self, class: ClassId) {
        if self.known.class(class).static_initializer.is_none() {
            let state = self.known.new_global(Global::default());
            self.known.class_mut(class).static_initializer = Some((state, self.declare_initializer(class)));
        }
    }

    fn need_instance_initializer(&mut self, class: ClassId) {
        if self.known.class(class).instance_initializer.is_none() {
            let id = self.declare_initializer(class);
            // It may throw what the constructors declare.
            self.known.functions[id as usize].signature.throws = vec![Type::Dynamic];
            self.known.class_mut(class).instance_initializer = Some(id);
        }
    }

    fn declare_initializer(&mut self, class: ClassId) -> FunctionId {
        let (group, name) = (self.known.new_group(), Name { text: ArcStr::new(), span: self.known.class(class).span });
        self.declare_overload(group, &Heading::new(&name, Some(class), &[]))
    }
}

fn nested_types(members: &[Member]) -> impl Iterator<Item = &TypeDeclaration> {
    members.iter().filter_map(|member| if let Member::Type(nested) = member { Some(nested) } else { None })
}

fn declared_twice(declaration: &TypeDeclaration) -> Diagnostic {
    error(format!("the type `{}` is declared twice", declaration.name.text), declaration.name.span, "the second time")
}
