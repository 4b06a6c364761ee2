//! The type parameters of a function, and native code that runs under their bounds.

use crate::errors::Errors;
use crate::model::located;
use crate::shape::bare;
use crate::signature::mentions;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{
    FnArg, GenericArgument, GenericParam, Generics, Ident, Path, PathArguments, PathSegment, Signature, Type,
    TypeParamBound, WherePredicate, parse_quote,
};

/// Well-known traits that `f64` does not have.
const NOT_FLOAT: &str = "AsMut AsRef Deref Dim DimName DoubleEndedIterator Eq ExactSizeIterator Hash Index Integer \
    IntoIterator Iterator Ord PrimInt Rng Unsigned";

/// The traits of `core` that a float is often bound by. Their methods need no import and are not a float's own.
const CORE: &str = "Add AddAssign Clone Copy Debug Default Display Div DivAssign From Into Mul MulAssign Neg PartialEq \
    PartialOrd Product Rem RemAssign Send Sized Sub SubAssign Sum Sync TryFrom TryInto";

pub(super) fn is_among(list: &str, name: &Ident) -> bool {
    list.split(' ').any(|known| name == known)
}

/// One bound on one type, from a parameter list or from a where-clause.
#[derive(Clone)]
struct Bound {
    lifetimes: Option<syn::BoundLifetimes>,
    ty: Type,
    bound: syn::TraitBound,
}

impl Bound {
    fn last_segment(&self) -> Option<&PathSegment> {
        self.bound.path.segments.last()
    }

    fn is_among(&self, list: &str) -> bool {
        self.last_segment().is_some_and(|last| is_among(list, &last.ident))
    }

    fn is_on(&self, name: &Ident) -> bool {
        name_of(&self.ty) == Some(name)
    }

    fn predicate(&self) -> TokenStream {
        let Self { lifetimes, ty, bound } = self;
        quote!(#lifetimes #ty: #bound)
    }
}

/// The name, if a type is nothing more.
pub(super) fn name_of(ty: &Type) -> Option<&Ident> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

pub(super) struct Parameters {
    pub(super) floats: Vec<Ident>,
    /// Each parameter with an `Fn` bound, and the `impl Fn(..)` that takes its place.
    pub(super) closures: Vec<(Ident, Type)>,
    /// The bounds that a helper function can repeat, which name no parameters but the floats.
    bounds: Vec<Bound>,
}

impl Parameters {
    /// Removes the type parameters from a signature, with their where-clauses. An `impl Trait` argument is one too.
    pub(super) fn take(signature: &mut Signature, outer: &Generics, errors: &mut Errors) -> Self {
        name_impl_traits(signature);
        let mut all = outer.clone();
        all.params.extend(signature.generics.params.iter().cloned());
        let predicates = signature.generics.where_clause.iter().flat_map(|clause| clause.predicates.iter().cloned());
        all.make_where_clause().predicates.extend(predicates);
        let parameters = Self::of(&all);
        for name in &parameters.floats {
            if let Some(bound) = parameters.bounds.iter().find(|bound| bound.is_on(name) && bound.is_among(NOT_FLOAT)) {
                let message = "a type parameter is enclosed at `f64`, which does not have this trait; write the type \
                               itself, such as `&[f64]` or `usize`";
                errors.on(&bound.bound, message);
            }
        }
        let generics = &mut signature.generics;
        let kept = std::mem::take(&mut generics.params).into_iter();
        generics.params = kept.filter(|parameter| !matches!(parameter, GenericParam::Type(_))).collect();
        if let Some(clause) = &mut generics.where_clause {
            let is_kept = |predicate: &WherePredicate| !all.type_params().any(|ty| mentions(predicate, &ty.ident));
            clause.predicates = std::mem::take(&mut clause.predicates).into_iter().filter(is_kept).collect();
        }
        parameters
    }

    pub(super) fn of(generics: &Generics) -> Self {
        let declared =
            generics.type_params().map(|syn::TypeParam { ident, bounds, .. }| (None, parse_quote!(#ident), bounds));
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let in_clause = predicates.filter_map(|predicate| match predicate {
            WherePredicate::Type(on) => Some((on.lifetimes.clone(), on.bounded_ty.clone(), &on.bounds)),
            _ => None,
        });
        let mut bounds = Vec::new();
        for (lifetimes, ty, list) in declared.chain(in_clause) {
            for bound in list {
                if let TypeParamBound::Trait(bound @ syn::TraitBound { maybe: None, .. }) = bound {
                    bounds.push(Bound { lifetimes: lifetimes.clone(), ty: ty.clone(), bound: bound.clone() });
                }
            }
        }
        let (mut floats, mut closures) = (Vec::new(), Vec::new());
        for syn::TypeParam { ident, .. } in generics.type_params() {
            match bounds.iter().find(|bound| bound.is_on(ident) && bound.is_among("Fn FnMut FnOnce")) {
                Some(Bound { lifetimes, bound, .. }) => {
                    closures.push((ident.clone(), parse_quote!(impl #lifetimes #bound)))
                }
                None => floats.push(ident.clone()),
            }
        }
        let mut foreign: Vec<_> =
            closures.iter().map(|(name, _)| name.clone()).chain([format_ident!("Self")]).collect();
        foreign.extend(generics.const_params().map(|length| length.ident.clone()));
        foreign.extend(generics.lifetimes().map(|declared| declared.lifetime.ident.clone()));
        bounds.retain(|bound| !foreign.iter().any(|name| mentions(bound.predicate(), name)));
        Self { floats, closures, bounds }
    }

    pub(super) fn is_float(&self, name: &Ident) -> bool {
        self.floats.contains(name)
    }

    /// The bounded type and the type argument of each bound such as `T: From<f32>`, for a trait of this name.
    pub(super) fn bounds_named(&self, name: &str) -> impl Iterator<Item = (&Type, &Path, &Type)> {
        self.bounds.iter().filter(move |bound| bound.is_among(name)).filter_map(|bound| {
            let PathArguments::AngleBracketed(list) = &bound.last_segment()?.arguments else { return None };
            let GenericArgument::Type(argument) = list.args.first()? else { return None };
            Some((&bound.ty, &bound.bound.path, argument))
        })
    }

    /// The paths of the traits of the floats, but for those of `core`, without their arguments.
    pub(super) fn traits(&self) -> Vec<Path> {
        let own = |bound: &&Bound| self.floats.iter().any(|name| bound.is_on(name)) && !bound.is_among(CORE);
        let mut paths: Vec<_> = self.bounds.iter().filter(own).map(|bound| bound.bound.path.clone()).collect();
        paths
            .iter_mut()
            .flat_map(|path| &mut path.segments)
            .for_each(|segment| segment.arguments = PathArguments::None);
        paths
    }

    /// Whether a float is bound by a trait of this name.
    pub(super) fn has_trait(&self, name: &Ident) -> bool {
        self.traits().iter().any(|path| path.segments.last().is_some_and(|last| last.ident == *name))
    }

    /// A block that runs `code` in a function with the user's float parameters and their bounds, called at `f64`.
    pub(super) fn natively(&self, code: &TokenStream, output: &TokenStream, constness: &TokenStream) -> TokenStream {
        let (floats, predicates) = (&self.floats, self.bounds.iter().map(Bound::predicate));
        let arguments = floats.iter().map(|name| Ident::new("f64", located(name.span())));
        quote!({
            #[inline(always)]
            #constness fn __native<#(#floats: __psi::Sample),*>() -> #output where #(#predicates),* { #code }
            __native::<#(#arguments),*>()
        })
    }
}

/// Turns each `impl Trait` among the arguments into a named parameter.
pub(crate) fn name_impl_traits(signature: &mut Signature) {
    for input in &mut signature.inputs {
        if let FnArg::Typed(argument) = input {
            NameImplTraits(&mut signature.generics).visit_type_mut(&mut argument.ty);
        }
    }
}

struct NameImplTraits<'a>(&'a mut Generics);

impl VisitMut for NameImplTraits<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let Type::ImplTrait(syn::TypeImplTrait { impl_token, bounds, .. }) = ty else {
            return visit_mut::visit_type_mut(self, ty);
        };
        let name = format_ident!("__Impl{}", self.0.params.len(), span = located(impl_token.span));
        self.0.params.push(parse_quote!(#name: #bounds));
        *ty = parse_quote!(#name);
    }
}
