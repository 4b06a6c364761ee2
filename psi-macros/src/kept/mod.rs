//! The type parameters that are not floats, such as units and quantities. They stay parameters of the function's
//! companion, which has one more for each method that their bounds provide: the companion of that method.
//!
//! For `fn warmer<T: Temperature>(t: T)`, where the trait has `fn kelvin(self) -> f64`, that is:
//!
//! ```text
//! impl<T, __C0> __Method<T, __C0>
//! where
//!     T: Temperature + Lift,
//!     Key<T, (Site<T>,), f64>: HasMethod<"Temperature::kelvin", __C0>,
//! ```
//!
//! The compiler infers `__C0` at each call of `warmer`, and the body calls it wherever a site has that method's key.

mod provided;

pub(crate) use provided::{Provided, operator};

use crate::shape::with_lifetime;
use crate::survey::{Bound, Module, bounds_of};
use crate::syntax::generics;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Ident, Type, TypeParamBound, WherePredicate, parse_quote};

/// The name by which a free function that stays generic is looked up, with its struct as the owner.
pub(crate) const KEPT_FUNCTION: &str = "()";

#[derive(Clone)]
pub(crate) struct Kept {
    pub(crate) types: Vec<Ident>,
    /// The user's bounds on them, with `f64` for each float and `'static` for each lifetime.
    bounds: Vec<Bound>,
    pub(crate) provided: Vec<Provided>,
}

impl Kept {
    /// Removes the parameters that are named in `types` from the generics of a function and of its block, with their
    /// bounds. `None` if there are none.
    pub(crate) fn take(types: Vec<Ident>, mut all: [&mut Generics; 2], module: &Module) -> Option<Self> {
        if types.is_empty() {
            return None;
        }
        let is_about_them = |syntax: &dyn ToTokens| types.iter().any(|name| crate::signature::mentions(syntax, name));
        let is_of_a_closure = |bound: &Bound| matches!(bound.last().arguments, syn::PathArguments::Parenthesized(_));
        let mut bounds: Vec<_> = all.iter().flat_map(|generics| bounds_of(generics)).collect();
        bounds.retain(|bound| types.iter().any(|name| bound.mentions(name)) && !is_of_a_closure(bound));
        for generics in &mut all {
            let is_kept =
                |parameter: &GenericParam| matches!(parameter, GenericParam::Type(ty) if types.contains(&ty.ident));
            generics.params = std::mem::take(&mut generics.params).into_iter().filter(|each| !is_kept(each)).collect();
            let is_left = |clause: &WherePredicate| match clause {
                WherePredicate::Type(on) => !is_about_them(on) || on.bounds.iter().any(is_call_bound),
                _ => true,
            };
            if let Some(clause) = &mut generics.where_clause {
                clause.predicates = std::mem::take(&mut clause.predicates).into_iter().filter(is_left).collect();
            }
        }
        let concrete = |mut ty: Type| {
            all.iter().for_each(|floats| generics::at_f64(&mut ty, floats));
            with_lifetime(&ty, "'static")
        };
        for bound in &mut bounds {
            let path = &bound.of_trait.path;
            if let Type::Path(spelled) = concrete(parse_quote!(#path)) {
                bound.of_trait.path = spelled.path;
            }
            bound.ty = concrete(bound.ty.clone());
        }
        let provided = provided::all(&bounds, &types, module);
        Some(Self { types, bounds, provided })
    }

    /// Every type parameter of the companion.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = &Ident> {
        self.types.iter().chain(self.provided.iter().map(|method| &method.companion))
    }

    /// The user's own clauses, each with its comma.
    pub(crate) fn native_clauses(&self) -> TokenStream {
        let (types, bounds) =
            (&self.types, self.bounds.iter().map(|Bound { ty, of_trait, .. }| quote!(#ty: #of_trait)));
        quote!(#(#types: 'static,)* #(#bounds,)*)
    }

    /// The clauses of the companion, each with its comma.
    pub(crate) fn clauses(&self) -> TokenStream {
        let (types, native) = (&self.types, self.native_clauses());
        let found = self.provided.iter().map(Provided::is_found);
        let runs = self.provided.iter().map(|method| method.runs_on(&quote!(__psi::AnyNumber)));
        quote!(#native #(#types: __psi::Lift,)* #(#found,)* #(#runs,)*)
    }

    /// The further clauses of each of its functions that is generic over the number type `__A`.
    pub(crate) fn clauses_on_numbers(&self) -> TokenStream {
        let (types, runs) = (&self.types, self.provided.iter().map(|method| method.runs_on(&quote!(__A))));
        quote!(#(__psi::In<#types, __A>: __psi::Lifted<__A>,)* #(#runs,)*)
    }
}

fn is_call_bound(bound: &TypeParamBound) -> bool {
    let TypeParamBound::Trait(bound) = bound else { return false };
    bound.path.segments.last().is_some_and(|last| matches!(last.arguments, syn::PathArguments::Parenthesized(_)))
}
