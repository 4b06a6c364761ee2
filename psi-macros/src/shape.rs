//! Types as they are written.

use crate::types::{Kind, Ty, Types};
use syn::visit_mut::VisitMut;
use syn::{Expr, GenericArgument, Ident, Lit, PathArguments, ReturnType, Type, TypeParamBound};

/// A type as it is written.
#[derive(Clone)]
pub(crate) enum Shape {
    /// `f64`.
    Real,
    /// `f32`.
    Single,
    /// An integer type, or `char`.
    Integer(Ident),
    Bool,
    Tuple(Vec<Shape>),
    Array(Box<Shape>, Box<Expr>),
    Slice(Box<Shape>),
    /// A slice that is [kept](Self::kept).
    List(Box<Shape>),
    /// A type that only the compiler can look up: a struct, an enum, an alias or an `Option`.
    Named(Box<Named>),
    /// A closure or a function pointer, by its arguments and its result.
    Function(Vec<Shape>, Box<Shape>),
    /// A part of a named type.
    Opaque,
    /// `_`, or a type that has been reported.
    Inferred,
}

#[derive(Clone)]
pub(crate) struct Named {
    pub(crate) ty: Type,
    /// Whether it may lack `#[inclusion]` without that being an error yet.
    pub(crate) may_be_erased: bool,
}

pub(crate) fn is_integer(name: &Ident) -> bool {
    let name = name.to_string();
    name.strip_prefix(['i', 'u']).is_some_and(|size| ["8", "16", "32", "64", "128", "size"].contains(&size))
}

/// Whether a name is spelled as a type or a variant is, and not as a function or a constant.
pub(crate) fn is_camel_case(name: &Ident) -> bool {
    let name = name.to_string();
    name.starts_with(char::is_uppercase) && (name.len() == 1 || name.contains(char::is_lowercase))
}

/// Whether a generic argument is spelled as a struct or an enum is, and not as a length.
pub(crate) fn is_named_type(argument: &GenericArgument) -> bool {
    let GenericArgument::Type(ty) = argument else { return false };
    crate::survey::type_name(ty).is_some_and(|name| is_camel_case(name) && name.to_string().len() > 1)
}

/// The type inside any parentheses, and inside the invisible group around a `$type`.
pub(crate) fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The type behind any references.
pub(crate) fn referent(ty: &Type) -> &Type {
    match bare(ty) {
        Type::Reference(reference) => referent(&reference.elem),
        ty => ty,
    }
}

/// The name of the type that a path such as `f64` or `core::primitive::f64` spells.
pub(crate) fn primitive<'a>(path: impl IntoIterator<Item = &'a syn::PathSegment>) -> Option<&'a Ident> {
    match path.into_iter().map(|segment| &segment.ident).collect::<Vec<_>>()[..] {
        [name] => Some(name),
        [root, module, name] if (root == "core" || root == "std") && module == "primitive" => Some(name),
        _ => None,
    }
}

/// The type with one lifetime, `'_` or `'static`, in place of all others.
pub(crate) fn with_lifetime(ty: &Type, lifetime: &str) -> Type {
    struct Replace<'a>(&'a str);
    impl VisitMut for Replace<'_> {
        fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
            if lifetime.ident != "static" {
                *lifetime = syn::Lifetime::new(self.0, lifetime.span());
            }
        }

        fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
            reference.lifetime.get_or_insert_with(|| syn::Lifetime::new("'_", reference.and_token.span));
            syn::visit_mut::visit_type_reference_mut(self, reference);
        }

        // These bind lifetimes of their own.
        fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}

        fn visit_type_param_bound_mut(&mut self, bound: &mut TypeParamBound) {
            if let TypeParamBound::Lifetime(lifetime) = bound {
                self.visit_lifetime_mut(lifetime);
            }
        }
    }
    let mut ty = ty.clone();
    Replace(lifetime).visit_type_mut(&mut ty);
    ty
}

/// The type with a function pointer in place of an `impl Fn`, so that it can be written anywhere.
pub(crate) fn with_pointers(ty: &Type) -> Type {
    match (bare(ty), function_type(ty)) {
        (Type::ImplTrait(_), Some((inputs, output))) => syn::parse_quote!(fn(#(#inputs),*) #output),
        (Type::Reference(reference), _) => {
            Type::Reference(syn::TypeReference { elem: Box::new(with_pointers(&reference.elem)), ..reference.clone() })
        }
        _ => ty.clone(),
    }
}

/// The arguments and the result of `fn(..)`, `impl Fn(..)`, `dyn Fn(..)` and their kin.
pub(crate) fn function_type(ty: &Type) -> Option<(Vec<&Type>, &ReturnType)> {
    let bounds = match bare(ty) {
        Type::FnPtr(pointer) => return Some((pointer.inputs.iter().map(|input| &input.ty).collect(), &pointer.output)),
        Type::ImplTrait(opaque) => &opaque.bounds,
        Type::TraitObject(object) => &object.bounds,
        _ => return None,
    };
    bounds.iter().find_map(|bound| match bound {
        TypeParamBound::Trait(bound) => match &bound.path.segments.last()?.arguments {
            PathArguments::Parenthesized(call) => {
                Some((call.inputs.iter().map(|input| &input.ty).collect(), &call.output))
            }
            _ => None,
        },
        _ => None,
    })
}

impl Named {
    /// The `T` of `Option<T>` or `Result<T, ..>`. That is a guess, since the name may be an alias, and the compiler checks it.
    pub(crate) fn optional(&self) -> Option<&Type> {
        let Type::Path(path) = referent(&self.ty) else { return None };
        let last = path.path.segments.last().filter(|last| last.ident == "Option" || last.ident == "Result")?;
        let PathArguments::AngleBracketed(generics) = &last.arguments else { return None };
        match generics.args.first()? {
            GenericArgument::Type(value) => Some(value),
            _ => None,
        }
    }

    /// The shape of the `T` in `Vec<T>` or `[T]`. `None` also if the whole may be erased, since `T` may lack the
    /// attribute.
    pub(crate) fn list_element(&self) -> Option<Shape> {
        let element = Shape::parse(element_type(&self.ty)?).ok()?.kept();
        let is_lifted = |part: &Shape| match part {
            Shape::Named(named) => Self { may_be_erased: true, ty: named.ty.clone() }.list_element().is_some(),
            _ => true,
        };
        (!self.may_be_erased || !element.holds(&|part| !is_lifted(part))).then_some(element)
    }
}

/// `T`, if this segment of a path is `Vec<T>`.
pub(crate) fn element_of_segment(segment: &syn::PathSegment) -> Option<&Type> {
    let PathArguments::AngleBracketed(generics) = &segment.arguments else { return None };
    match generics.args.first()? {
        GenericArgument::Type(element) if segment.ident == "Vec" && generics.args.len() == 1 => Some(element),
        _ => None,
    }
}

/// `T`, if `ty` is an `Option`, a `Result`, a `Vec` or a `Box` of it.
pub(crate) fn content_of_wrapper(ty: &Type) -> Option<&Type> {
    let Type::Path(path) = referent(ty) else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(generics) = &last.arguments else { return None };
    let is_wrapper = ["Box", "Option", "Result", "Vec"].iter().any(|name| last.ident == name);
    if let (GenericArgument::Type(content), true) = (generics.args.first()?, is_wrapper) { Some(content) } else { None }
}

/// `T`, if `ty` is `Vec<T>`, `[T]` or a reference to one.
pub(crate) fn element_type(ty: &Type) -> Option<&Type> {
    match referent(ty) {
        Type::Slice(slice) => Some(&slice.elem),
        Type::Path(path) => element_of_segment(path.path.segments.last()?),
        _ => None,
    }
}

impl Shape {
    /// The shape of a value of this type that is kept, rather than read in place. Each slice in it is a list.
    pub(crate) fn kept(self) -> Self {
        match self {
            Self::Slice(element) | Self::List(element) => Self::List(Box::new(element.kept())),
            Self::Array(element, len) => Self::Array(Box::new(element.kept()), len),
            Self::Tuple(fields) => Self::Tuple(fields.into_iter().map(Self::kept).collect()),
            shape => shape,
        }
    }

    pub(crate) fn named(ty: &Type) -> Self {
        Self::Named(Box::new(Named { ty: ty.clone(), may_be_erased: false }))
    }

    /// A reference has the shape of what it refers to.
    pub(crate) fn parse(ty: &Type) -> syn::Result<Self> {
        let all = |types: &mut dyn Iterator<Item = &Type>| types.map(Self::parse).collect::<Result<Vec<_>, _>>();
        if let Some((inputs, output)) = function_type(ty) {
            let inputs = all(&mut inputs.into_iter())?.into_iter().map(Self::kept).collect();
            return Ok(Self::Function(inputs, Box::new(Self::result(output)?.kept())));
        }
        Ok(match bare(ty) {
            Type::Path(path) => match primitive(&path.path.segments).filter(|_| path.qself.is_none()) {
                Some(name) if name == "f64" => Self::Real,
                Some(name) if name == "f32" => Self::Single,
                Some(name) if name == "bool" => Self::Bool,
                Some(name) if is_integer(name) || name == "char" => Self::Integer(name.clone()),
                _ => Self::named(bare(ty)),
            },
            Type::Tuple(tuple) => Self::Tuple(all(&mut tuple.elems.iter())?),
            Type::Array(array) => Self::Array(Box::new(Self::parse(&array.elem)?), Box::new(array.len.clone())),
            Type::Slice(slice) => Self::Slice(Box::new(Self::parse(&slice.elem)?)),
            Type::Reference(reference) => Self::parse(&reference.elem)?,
            Type::Infer(_) => Self::Inferred,
            Type::Macro(_) => Self::named(ty),
            _ => {
                let message = "`#[inclusion]` cannot see which type this stands for; name the type";
                return Err(syn::Error::new_spanned(ty, message));
            }
        })
    }

    pub(crate) fn result(output: &ReturnType) -> syn::Result<Self> {
        if let ReturnType::Type(_, ty) = output { Self::parse(ty) } else { Ok(Self::Tuple(Vec::new())) }
    }

    pub(crate) fn is_float(&self) -> bool {
        matches!(self, Self::Real | Self::Single)
    }

    pub(crate) fn is_scalar(&self) -> bool {
        matches!(self, Self::Real | Self::Single | Self::Integer(_) | Self::Bool | Self::Inferred)
    }

    /// Whether it, or a field or an element at any depth, passes the test.
    pub(crate) fn holds(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Tuple(fields) => fields.iter().any(|field| field.holds(test)),
                Self::Array(element, _) | Self::Slice(element) | Self::List(element) => element.holds(test),
                _ => false,
            }
    }

    /// Whether it is made of `f64`s, integers and `bool`s.
    pub(crate) fn is_primitive(&self) -> bool {
        !self.holds(&|part| {
            matches!(part, Self::Single | Self::List(_) | Self::Named(_) | Self::Function(..) | Self::Opaque)
        })
    }

    /// Whether it is a `PhantomData`.
    pub(crate) fn is_marker(&self) -> bool {
        matches!(self, Self::Named(named) if matches!(&named.ty, Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "PhantomData")))
    }

    pub(crate) fn for_each_named(&self, visit: &mut impl FnMut(&Named)) {
        match self {
            Self::Named(named) => visit(named),
            Self::Tuple(fields) => fields.iter().for_each(|field| field.for_each_named(visit)),
            Self::Array(element, _) | Self::Slice(element) | Self::List(element) => element.for_each_named(visit),
            _ => {}
        }
    }

    /// Lets each named type in it lack `#[inclusion]`.
    pub(crate) fn allow_erasure(&mut self) {
        match self {
            Self::Named(named) => named.may_be_erased = true,
            Self::Tuple(fields) => fields.iter_mut().for_each(Self::allow_erasure),
            Self::Array(element, _) | Self::Slice(element) | Self::List(element) => element.allow_erasure(),
            Self::Function(inputs, output) => inputs.iter_mut().chain([&mut **output]).for_each(Self::allow_erasure),
            _ => {}
        }
    }

    pub(crate) fn ty(&self, types: &mut Types) -> Ty {
        let kind = match self {
            Self::Real | Self::Single => return Ty::REAL,
            Self::Integer(_) => return Ty::INTEGER,
            Self::Function(..) => return Ty::OPAQUE,
            Self::Bool => Kind::Bool,
            Self::Tuple(fields) => {
                Kind::Tuple { fields: fields.iter().map(|field| field.ty(types)).collect(), complete: true }
            }
            Self::Array(element, _) | Self::Slice(element) => Kind::Array(element.ty(types)),
            Self::List(element) => Kind::List(element.ty(types)),
            Self::Named(named) if let Some(element) = named.list_element() => Kind::List(element.ty(types)),
            Self::Named(named) => match named.optional().map(Self::parse) {
                Some(Ok(mut value)) => {
                    if named.may_be_erased {
                        value.allow_erasure();
                    }
                    Kind::Option(value.kept().ty(types))
                }
                _ => Kind::Open,
            },
            Self::Opaque | Self::Inferred => Kind::Open,
        };
        types.add(kind)
    }
}

pub(crate) fn literal_length(len: &Expr) -> Option<usize> {
    match len {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(len), .. }) => len.base10_parse().ok(),
        Expr::Group(group) => literal_length(&group.expr),
        _ => None,
    }
}
