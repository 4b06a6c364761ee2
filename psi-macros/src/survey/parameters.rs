//! Sorts type parameters by their bounds. One that `f64` seems to fit is enclosed at `f64`. One whose bounds are all
//! known, such as a unit or a quantity, is [kept](crate::kept).

use super::{Survey, type_name};
use crate::methods::find;
use crate::shape::{bare, is_integer};
use crate::signature::mentions;
use quote::format_ident;
use syn::{GenericArgument, Generics, Ident, ItemImpl, PathArguments, PathSegment, Signature, Type, TypeParamBound};
use syn::{WherePredicate, parse_quote};

/// The traits that say that a type is a float. Any other that comes with one is taken to hold of `f64` too.
const OF_FLOATS: &str = "ComplexField Float FloatCore Real RealField SimdComplexField SimdRealField";

/// Other well-known traits that `f64` has.
const OF_F64: &str = "Add AddAssign AsPrimitive Bounded Clone ConstOne ConstZero Copy Debug Default Display Div DivAssign FloatConst From FromPrimitive \
    Into Inv LowerExp Mul MulAdd MulAssign Neg Num NumAssign NumCast NumOps One PartialEq PartialOrd Pow Product Rem RemAssign Scalar Send Signed SimdValue \
    Sized Sub SubAssign Sum Sync ToPrimitive Zero";

/// The traits of `core` that a kept parameter may have. None lets a body treat it as an array or an iterator.
const OF_KEPT: &str = "Add AddAssign Clone Copy Debug Default Display Div DivAssign Eq From Hash Into Mul MulAssign Neg Ord \
    PartialEq PartialOrd Rem RemAssign Send Sized Sub SubAssign Sync";

/// One trait of one type, from a list of parameters or from a where-clause.
#[derive(Clone)]
pub(crate) struct Bound {
    pub(crate) ty: Type,
    pub(crate) of_trait: syn::TraitBound,
    /// Whether a `for<'a>` stands before it.
    pub(crate) is_higher_ranked: bool,
}

impl Bound {
    pub(crate) fn last(&self) -> &PathSegment {
        self.of_trait.path.segments.last().expect("a path has a segment")
    }

    fn is_among(&self, list: &'static str) -> bool {
        find(list, &self.last().ident.to_string()).is_some()
    }

    fn is_on(&self, name: &Ident) -> bool {
        name_of(&self.ty) == Some(name)
    }

    fn is_of_a_closure(&self) -> bool {
        matches!(self.last().arguments, PathArguments::Parenthesized(_))
    }

    pub(crate) fn mentions(&self, name: &Ident) -> bool {
        mentions(&self.ty, name) || mentions(&self.of_trait, name)
    }
}

pub(crate) fn bounds_of(generics: &Generics) -> Vec<Bound> {
    let declared =
        generics.type_params().map(|syn::TypeParam { ident, bounds, .. }| (parse_quote!(#ident), bounds, false));
    let clauses =
        generics.where_clause.iter().flat_map(|clause| &clause.predicates).filter_map(|clause| match clause {
            WherePredicate::Type(on) => Some((on.bounded_ty.clone(), &on.bounds, on.lifetimes.is_some())),
            _ => None,
        });
    let mut all = Vec::new();
    for (ty, bounds, has_binder) in declared.chain(clauses) {
        for bound in bounds {
            if let TypeParamBound::Trait(of_trait @ syn::TraitBound { maybe: None, .. }) = bound {
                let is_higher_ranked = has_binder || of_trait.lifetimes.is_some();
                all.push(Bound { ty: Type::clone(&ty), of_trait: of_trait.clone(), is_higher_ranked });
            }
        }
    }
    all
}

impl Survey {
    /// The type parameters that a function keeps, of its own and of the `block` around it. `None` if some can be
    /// neither kept nor enclosed at `f64`. Each `impl Trait` of the signature must have a name.
    pub(crate) fn kept_parameters(&self, signature: &Signature, block: Option<&ItemImpl>) -> Option<Vec<Ident>> {
        let generics = || block.map(|block| &block.generics).into_iter().chain([&signature.generics]);
        let all = Generics { params: generics().flat_map(|each| each.params.clone()).collect(), ..Generics::default() };
        let names = || all.type_params().map(|parameter| &parameter.ident);
        let mut bounds: Vec<_> = generics().flat_map(bounds_of).collect();
        bounds.retain(|bound| names().any(|name| bound.mentions(name)));
        let fits_f64 = |bound: &Bound| {
            let is_a_float = bounds
                .iter()
                .any(|other| name_of(&other.ty) == name_of(&bound.ty) && self.is_of_floats(other.last(), 0));
            is_float_or_parameter(&bound.ty, &all) && self.holds_of_f64(bound, is_a_float, &all)
        };
        let is_kept = |name: &&Ident| {
            let has = |test: &dyn Fn(&Bound) -> bool| bounds.iter().any(|bound| bound.is_on(name) && test(bound));
            let is_about =
                |bound: &&Bound| bound.is_on(name) || !is_float_or_parameter(&bound.ty, &all) && bound.mentions(name);
            !has(&|bound| self.is_of_floats(bound.last(), 0) || bound.is_of_a_closure())
                && (!bounds.iter().filter(is_about).all(fits_f64)
                    || block.is_some_and(|block| self.is_marker(name, block)))
        };
        let kept: Vec<_> = names().filter(is_kept).cloned().collect();
        let is_known = |bound: &Bound| match kept.iter().any(|name| bound.mentions(name)) {
            _ if bound.is_of_a_closure() => is_float_or_parameter(&bound.ty, &all),
            false => fits_f64(bound),
            true => {
                let is_on_a_float = names().any(|name| bound.is_on(name) && !kept.contains(name));
                let is_declared = self.traits.iter().any(|(declared, _)| declared.ident == bound.last().ident);
                !is_on_a_float && !bound.is_higher_ranked && (is_declared || bound.is_among(OF_KEPT))
            }
        };
        // A call finds its generic arguments by the types of its operands, of its result and of its owner.
        let is_shown = |name: &Ident| {
            mentions(&signature.inputs, name)
                || mentions(&signature.output, name)
                || block.is_some_and(|block| mentions(&block.self_ty, name))
        };
        let is_plain = |name: &Ident| is_shown(name) && !names_associated_type(signature, name);
        (bounds.iter().all(is_known) && kept.iter().all(is_plain)).then_some(kept)
    }

    /// Whether a trait says that a type is a float, by its name or by a supertrait's. A cycle is the compiler's to
    /// report.
    fn is_of_floats(&self, of_trait: &PathSegment, depth: usize) -> bool {
        let supertraits = self
            .trait_named(&of_trait.ident)
            .filter(|_| depth < 8)
            .into_iter()
            .flat_map(|(declared, _)| &declared.supertraits);
        find(OF_FLOATS, &of_trait.ident.to_string()).is_some()
            || supertraits.into_iter().any(|bound| {
                matches!(bound, TypeParamBound::Trait(bound) if bound.path.segments.last().is_some_and(|last| self.is_of_floats(last, depth + 1)))
            })
    }

    fn holds_of_f64(&self, bound: &Bound, is_a_float: bool, generics: &Generics) -> bool {
        let is_number = |argument: &GenericArgument| match argument {
            GenericArgument::Type(ty) | GenericArgument::AssocType(syn::AssocType { ty, .. }) => {
                is_float_or_parameter(ty, generics) || name_of(ty).is_some_and(|name| is_integer(name) || name == "f32")
            }
            _ => true,
        };
        bound.is_of_a_closure()
            || (is_a_float || bound.is_among(OF_F64) || self.traits_of_f64.contains(&bound.last().ident))
                && !matches!(&bound.last().arguments, PathArguments::AngleBracketed(list) if !list.args.iter().all(is_number))
    }

    /// Whether the block's struct holds this parameter only in a `PhantomData`.
    fn is_marker(&self, name: &Ident, block: &ItemImpl) -> bool {
        let (Some(declared), Type::Path(own)) =
            (type_name(&block.self_ty).and_then(|own| self.struct_named(own)), bare(&block.self_ty))
        else {
            return false;
        };
        let Some(PathArguments::AngleBracketed(list)) = own.path.segments.last().map(|last| &last.arguments) else {
            return false;
        };
        let mut types = list.args.iter().filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)));
        let position =
            types.position(|argument| matches!(argument, GenericArgument::Type(ty) if name_of(ty) == Some(name)));
        let mut parameters = declared.generics.params.iter().skip(declared.generics.lifetimes().count());
        let Some(syn::GenericParam::Type(parameter)) = position.and_then(|k| parameters.nth(k)) else { return false };
        let is_phantom = |ty: &Type| type_name(ty) == Some(&format_ident!("PhantomData"));
        declared.fields.iter().all(|field| is_phantom(&field.ty) || !mentions(&field.ty, &parameter.ident))
    }
}

/// Whether the arguments or the result have a type such as `T::Output`, which nothing says can be lifted.
fn names_associated_type(signature: &Signature, name: &Ident) -> bool {
    let (inputs, output) = (&signature.inputs, &signature.output);
    let text = format!(" {} ", quote::quote!(#inputs #output)).replace(['(', '['], " ");
    text.contains(&format!(" {name} ::")) || text.contains(&format!(" {name} as "))
}

fn name_of(ty: &Type) -> Option<&Ident> {
    if let Type::Path(path) = bare(ty) { path.path.get_ident() } else { None }
}

pub(super) fn is_float_or_parameter(ty: &Type, generics: &Generics) -> bool {
    name_of(ty).is_some_and(|name| name == "f64" || generics.type_params().any(|parameter| parameter.ident == *name))
}
