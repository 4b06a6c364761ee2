//! The arguments and the result of a function.

use crate::errors::Errors;
use crate::kept::Kept;
use crate::shape::{Shape, bare, literal_length, referent};
use crate::survey::Module;
use crate::translate::Context;
use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, ConstParam, FnArg, Ident, ItemFn, Meta, Pat, ReturnType, Safety, Type, Visibility};

#[derive(Clone)]
pub(crate) struct Argument {
    pub(crate) pattern: Pat,
    pub(crate) ty: Type,
    pub(crate) shape: Shape,
    /// Marked `#[param]`, or of a type that cannot be sought; otherwise it holds unknowns.
    pub(crate) parameter: bool,
    pub(crate) borrowed: bool,
    /// Taken by `&mut`.
    pub(crate) changed: bool,
}

/// The shape of an argument or a result. One that holds references is left to the compiler as a whole.
pub(crate) fn shape_of(ty: &Type) -> syn::Result<Shape> {
    let shape = Shape::parse(ty)?;
    let is_composite = matches!(shape, Shape::Tuple(_) | Shape::Array(..) | Shape::Slice(_));
    if shape.holds(&|part| matches!(part, Shape::Function(..))) && is_composite {
        return Err(syn::Error::new_spanned(ty, "a function cannot be kept in a tuple or an array; pass it by itself"));
    }
    let holds_references = |ty: &Type| ty.to_token_stream().to_string().contains('&');
    Ok(match referent(ty) {
        Type::Slice(slice) if holds_references(&slice.elem) => Shape::Slice(Box::new(Shape::named(&slice.elem))),
        ty if is_composite && holds_references(ty) => Shape::named(ty),
        _ => shape,
    })
}

fn is_mutable_reference(ty: &Type) -> bool {
    matches!(bare(ty), Type::Reference(reference) if reference.mutability.is_some())
}

impl Argument {
    /// Whether the body reads it in place, through a `Source`.
    pub(crate) fn is_source(&self) -> bool {
        match &self.shape {
            _ if self.changed || self.shape.is_scalar() => false,
            Shape::Function(..) => false,
            Shape::Array(element, _) if matches!(**element, Shape::Real) => self.parameter,
            _ => true,
        }
    }

    fn of(argument: &syn::PatType, errors: &mut Errors) -> Self {
        let marks: Vec<_> = argument.attrs.iter().filter(|attribute| attribute.path().is_ident("param")).collect();
        for mark in marks.iter().filter(|mark| !matches!(mark.meta, Meta::Path(_))) {
            errors.on(mark, "`#[param]` takes no arguments");
        }
        let ty = (*argument.ty).clone();
        let mut shape = shape_of(&ty).unwrap_or_else(|error| {
            errors.push(error);
            Shape::Inferred
        });
        let changed = is_mutable_reference(&ty) && !matches!(shape, Shape::Function(..));
        if changed {
            shape = shape.kept();
        }
        let parameter = !marks.is_empty() || shape.holds(&|part| matches!(part, Shape::Integer(_) | Shape::Bool));
        let borrowed = matches!(bare(&ty), Type::Reference(_));
        Self { pattern: (*argument.pat).clone(), ty, shape, parameter, borrowed, changed }
    }
}

pub(crate) fn mentions(syntax: impl ToTokens, name: &Ident) -> bool {
    syntax.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident.unraw() == name.unraw(),
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// When what cannot be enclosed is reported.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reporting {
    AtOnce,
    /// Only if another function needs this one. A module has taken it without being asked.
    WhenNeeded,
}

#[derive(Clone)]
pub(crate) struct Signature {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
    /// The attributes that the companion struct shares.
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) arguments: Vec<Argument>,
    pub(crate) output: Shape,
    pub(crate) output_type: Type,
    /// The generic parameters that are left once the types are instantiated.
    pub(crate) constants: Vec<ConstParam>,
    pub(crate) reporting: Reporting,
    /// Whether it is in an `impl` block, where its own name means something else.
    pub(crate) is_associated: bool,
    /// The type parameters that are left too, if there are any.
    pub(crate) kept: Option<Kept>,
    pub(crate) module: Module,
}

impl Signature {
    /// That of a function with no `self`, and no type parameter but those that are kept.
    pub(crate) fn of(function: &ItemFn, context: &Context, errors: &mut Errors) -> Self {
        let &Context { outer, reporting, kept, module, .. } = context;
        let sig = &function.sig;
        if let Some(token) = sig.asyncness {
            errors.on(token, "an inclusion function cannot be `async`; move the arithmetic to a plain function");
        }
        if let Safety::Unsafe(token) = sig.safety {
            errors.on(token, "an inclusion function is called at any point of a box, so it cannot be `unsafe`");
        }
        let typed =
            sig.inputs.iter().filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None });
        let mut arguments: Vec<_> = typed.map(|argument| Argument::of(argument, errors)).collect();
        let output_type = match &sig.output {
            ReturnType::Type(_, ty) => (**ty).clone(),
            ReturnType::Default => syn::parse_quote!(()),
        };
        let mut output = Self::output(&output_type).unwrap_or_else(|error| {
            errors.push(error);
            Shape::Inferred
        });
        let constants: Vec<_> =
            outer.into_iter().chain([&sig.generics]).flat_map(syn::Generics::const_params).cloned().collect();
        // The test for the attribute is a constant expression, in which no generic parameter may stand.
        let generics =
            || constants.iter().map(|constant| &constant.ident).chain(kept.iter().flat_map(|kept| &kept.types));
        let is_concrete = |ty: &Type| !generics().any(|name| mentions(ty, name));
        let shapes = arguments.iter_mut().map(|argument| (&mut argument.shape, &argument.ty));
        for (shape, ty) in shapes.chain([(&mut output, &output_type)]) {
            if reporting == Reporting::WhenNeeded && is_concrete(ty) {
                shape.allow_erasure();
            }
        }
        let shared = |attribute: &&Attribute| {
            attribute.path().is_ident("cfg") || attribute.meta.to_token_stream().to_string().ends_with("doc(hidden)")
        };
        Self {
            name: sig.ident.clone(),
            visibility: function.vis.clone(),
            attributes: function.attrs.iter().filter(shared).cloned().collect(),
            arguments,
            output,
            output_type,
            constants,
            reporting,
            is_associated: outer.is_some(),
            kept: kept.cloned(),
            module: module.clone(),
        }
    }

    fn output(ty: &Type) -> syn::Result<Shape> {
        let message = match shape_of(ty)? {
            _ if ty.to_token_stream().to_string().replace(' ', "").contains("&mut") || is_mutable_reference(ty) => {
                "an inclusion function cannot return a `&mut`; return the value, and assign to it in the caller"
            }
            Shape::Function(..) => "an inclusion function cannot return a function; take its arguments too",
            shape => return Ok(shape.kept()),
        };
        Err(syn::Error::new_spanned(ty, message))
    }

    /// The type that each argument has in a key.
    pub(crate) fn argument_sites(&self) -> Vec<proc_macro2::TokenStream> {
        let site = |argument: &Argument| match argument.shape {
            Shape::Function(..) => quote::quote!(__psi::Callback),
            _ => crate::emit::spelled(&argument.ty, "'static"),
        };
        self.arguments.iter().map(site).collect()
    }

    /// Whether its body is in a companion, whose generic parameters are the function's, and not in its own struct.
    pub(crate) fn has_companion(&self) -> bool {
        self.is_associated || self.kept.is_some()
    }

    /// Whether every type in it is made of `f64`s, integers and `bool`s.
    pub(crate) fn is_primitive(&self) -> bool {
        self.output.is_primitive() && self.arguments.iter().all(|argument| argument.shape.is_primitive())
    }

    /// Whether it maps a box to reals, as far as its types show. Any other function can only be called from another.
    pub(crate) fn is_invertible(&self) -> bool {
        let is_not_flat = |part: &Shape| match part {
            Shape::Integer(_) | Shape::Bool | Shape::Slice(_) | Shape::List(_) | Shape::Function(..) => true,
            Shape::Tuple(fields) => fields.is_empty(),
            _ => false,
        };
        let is_empty = |part: &Shape| matches!(part, Shape::Array(_, len) if literal_length(len) == Some(0));
        let fits = |argument: &Argument| match argument.shape {
            _ if argument.changed => false,
            Shape::Function(..) => false,
            _ => argument.parameter || !argument.shape.holds(&is_not_flat),
        };
        self.constants.is_empty()
            && self.kept.is_none()
            && self.arguments.iter().all(fits)
            && !self.output.holds(&is_not_flat)
            && !self.output.holds(&is_empty)
    }
}
