//! What an annotated module declares, at any depth. A function that the module takes unasked must never break the
//! build, so this is used to leave out those whose rewritten form the compiler would reject.

use crate::errors::Errors;
use crate::methods::find;
use crate::shape::{bare, is_integer};
use crate::signature::mentions;
use crate::syntax::macros::Macros;
use crate::syntax::visit_arguments;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Expr, Fields, GenericArgument, Generics, Ident, Item, ItemFn, PathArguments, Type, TypeParamBound, WherePredicate,
    parse_quote,
};

/// The traits that say that a type is a float. Any other that comes with one is taken to hold of `f64` too.
const OF_FLOATS: &str = "ComplexField Float FloatCore Real RealField";

/// Other well-known traits that `f64` has.
const OF_F64: &str = "Add AddAssign AsPrimitive Clone Copy Debug Default Display Div DivAssign FloatConst From FromPrimitive \
    Into LowerExp Mul MulAssign Neg Num NumAssign NumCast One PartialEq PartialOrd Product Rem RemAssign Scalar Send Signed \
    Sized Sub SubAssign Sum Sync ToPrimitive Zero";

#[derive(Default)]
pub(super) struct Survey {
    traits: Vec<Ident>,
    /// Those that it implements for `f64`, or for every type with some bounds.
    traits_of_f64: Vec<Ident>,
    tuple_structs: Vec<Ident>,
    functions: Vec<Ident>,
}

impl Survey {
    pub(super) fn add(&mut self, items: &[Item], macros: &mut Macros) {
        for item in items {
            match item {
                Item::Trait(item) => self.traits.push(item.ident.clone()),
                Item::Struct(item) if matches!(item.fields, Fields::Unnamed(_)) => {
                    self.tuple_structs.push(item.ident.clone())
                }
                Item::Fn(item) => self.functions.push(item.sig.ident.clone()),
                Item::Impl(block) if is_float_or_parameter(&block.self_ty, &block.generics) => {
                    self.traits_of_f64
                        .extend(block.trait_.iter().filter_map(|(path, _)| Some(path.segments.last()?.ident.clone())));
                }
                Item::Mod(module) => module.content.iter().for_each(|(_, items)| self.add(items, macros)),
                Item::Macro(definition) if definition.ident.is_some() => macros.declare(definition),
                Item::Macro(call) => self.add(&macros.expand_items(&call.mac).unwrap_or_default(), macros),
                _ => {}
            }
        }
    }

    /// Whether `f64` seems to meet the bounds of every type parameter that is not a closure.
    pub(super) fn fits_f64(&self, generics: &Generics, outer: &Generics) -> bool {
        let mut all = generics.clone();
        all.params.extend(outer.params.iter().cloned());
        let clauses = [generics, outer]
            .into_iter()
            .flat_map(|generics| &generics.where_clause)
            .flat_map(|clause| &clause.predicates);
        let mut bounded: Vec<(Type, _)> =
            all.type_params().map(|syn::TypeParam { ident, bounds, .. }| (parse_quote!(#ident), bounds)).collect();
        bounded.extend(clauses.filter_map(|clause| match clause {
            WherePredicate::Type(on) if all.type_params().any(|parameter| mentions(on, &parameter.ident)) => {
                Some((on.bounded_ty.clone(), &on.bounds))
            }
            _ => None,
        }));
        bounded.iter().all(|(ty, bounds)| is_float_or_parameter(ty, &all) && self.hold_of_f64(bounds.iter(), &all))
    }

    fn hold_of_f64<'a>(&self, bounds: impl Iterator<Item = &'a TypeParamBound>, generics: &Generics) -> bool {
        let traits: Vec<_> = bounds
            .filter_map(
                |bound| if let TypeParamBound::Trait(bound) = bound { bound.path.segments.last() } else { None },
            )
            .collect();
        let is_a_float = traits.iter().any(|last| find(OF_FLOATS, &last.ident.to_string()).is_some());
        traits.iter().all(|last| match &last.arguments {
            PathArguments::Parenthesized(_) => true,
            arguments => {
                let is_number = |argument: &GenericArgument| match argument {
                    GenericArgument::Type(ty) | GenericArgument::AssocType(syn::AssocType { ty, .. }) => {
                        is_float_or_parameter(ty, generics)
                            || name_of(ty).is_some_and(|name| is_integer(name) || name == "f32")
                    }
                    _ => true,
                };
                (is_a_float
                    || find(OF_F64, &last.ident.to_string()).is_some()
                    || self.traits_of_f64.contains(&last.ident))
                    && !matches!(arguments, PathArguments::AngleBracketed(list) if !list.args.iter().all(is_number))
            }
        })
    }

    /// Whether a function can be taken. It also spells out what only the module shows about its calls, and adds an
    /// error for those that cannot be enclosed.
    pub(super) fn prepare(&self, function: &mut ItemFn, outer: &Generics, errors: &mut Errors) -> bool {
        let mut all = function.sig.generics.clone();
        all.params.extend(outer.params.iter().cloned());
        let fits = |input: &syn::FnArg| match input {
            syn::FnArg::Typed(typed) if let Type::ImplTrait(anonymous) = crate::shape::referent(&typed.ty) => {
                self.hold_of_f64(anonymous.bounds.iter(), &all)
            }
            _ => true,
        };
        let is_taken = self.fits_f64(&function.sig.generics, outer) && function.sig.inputs.iter().all(fits);
        Calls { survey: self, errors }.visit_block_mut(&mut function.block);
        is_taken
    }
}

fn name_of(ty: &Type) -> Option<&Ident> {
    if let Type::Path(path) = bare(ty) { path.path.get_ident() } else { None }
}

fn is_float_or_parameter(ty: &Type, generics: &Generics) -> bool {
    name_of(ty).is_some_and(|name| name == "f64" || generics.type_params().any(|parameter| parameter.ident == *name))
}

struct Calls<'a> {
    survey: &'a Survey,
    errors: &'a mut Errors,
}

impl VisitMut for Calls<'_> {
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        visit_arguments(call, self);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        let Expr::Call(call) = expr else { return };
        let Expr::Path(path @ syn::ExprPath { qself: None, .. }) = crate::lower::bare(&call.func) else { return };
        match &path.path.segments.iter().map(|segment| &segment.ident).collect::<Vec<_>>()[..] {
            // A literal can make a struct that is generic over a marker, as a call cannot.
            [name] if self.survey.tuple_structs.contains(name) && !self.survey.functions.contains(name) => {
                let (members, values) = ((0..call.args.len()).map(syn::Index::from), call.args.iter());
                *expr = parse_quote!((#path { #(#members: #values),* }));
            }
            [.., owner, _]
                if self.survey.traits.contains(owner) || find(CALLED_BY_TRAIT, &owner.to_string()).is_some() =>
            {
                let message = "`#[inclusion]` cannot see whose function this is; write it as a method, or as `<Type as Trait>::name`";
                self.errors.on(path, message);
            }
            _ => {}
        }
    }
}

/// The traits of `core` through which a function may be called, other than `From` and `Default`.
const CALLED_BY_TRAIT: &str =
    "Add Clone Debug Display Div Into Iterator Mul Neg Ord PartialEq PartialOrd Sub TryFrom TryInto";
