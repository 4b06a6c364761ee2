//! The user's own `Index` and `IndexMut`. The lifted type has the same fields as the user's, so a body that only picks
//! one of them, or an element of one, means the same on both.

use super::implementation::last_name;
use super::{Scope, own_type};
use crate::emit;
use crate::lower::bare;
use crate::methods::{PANICS, find};
use crate::shape::{Shape, with_lifetime};
use crate::survey::type_name;
use crate::syntax::generics;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Expr, FnArg, Ident, ImplItem, ItemImpl, Lit, Member, Pat, Stmt, Type};

const REFUSAL: &str = "this `Index` can be enclosed only if it picks a field by a `match`, or an element of an array by \
                       the index; write a method";
const MISMATCH: &str = "this `IndexMut` can be enclosed only if it has the same body as `Index`, but for `mut`; write a \
                        method";

/// The impls by which the lifted type is indexed. `None` if the block is generic over more than floats.
pub(super) fn rules(block: &ItemImpl, scope: &Scope) -> Option<TokenStream> {
    let mut function = block.items.iter().find_map(|item| match item {
        ImplItem::Fn(function) => Some(function.clone()),
        _ => None,
    })?;
    let (survey, is_mutable) = (&scope.module.survey, last_name(&block.trait_.as_ref()?.0) == "IndexMut");
    let declared = type_name(&block.self_ty).and_then(|name| survey.struct_named(name));
    let is_lifted = declared.is_some() || scope.module.path.is_empty();
    let has_only_floats = survey.kept_parameters(&function.sig, Some(block))?.is_empty();
    let Some(FnArg::Typed(index)) = function.sig.inputs.pop() else { return None };
    let is_plain = Shape::parse(&index.ty)
        .is_ok_and(|shape| !shape.holds(&|part| !matches!(part, Shape::Integer(_) | Shape::Tuple(_))));
    (is_lifted && has_only_floats && is_plain).then_some(())?;
    let concrete = |ty: &Type| {
        let mut ty = own_type::in_type(ty, &block.self_ty);
        generics::at_f64(&mut ty, &block.generics);
        ty
    };
    let (own, (pattern, position)) = (with_lifetime(&concrete(&block.self_ty), "'_"), (&index.pat, &index.ty));
    let picker = Picker { index: &index.pat, declared };
    let picked = picker.block(&function.block);
    let on = |whole: &str, code: &TokenStream| {
        own_type::with_receiver(code.clone(), &|_| Ident::new(whole, proc_macro2::Span::call_site()))
    };
    let refusal =
        quote!(const { ::core::assert!(::core::mem::size_of::<__A>() == 0, #REFUSAL) }; ::core::unreachable!());
    let body = &function.block;
    let pick = picking_code(quote!(#body), &quote!(#pattern).to_string());
    let body = if picked.is_some() { on("__whole", &quote!(#body)) } else { refusal };
    let constants = block.generics.const_params().map(|syn::ConstParam { ident, ty, .. }| quote!(const #ident: #ty,));
    let (constants, number): (TokenStream, _) = (constants.collect(), quote!(__A: ::core::marker::Copy + 'static));
    if is_mutable {
        return Some(emit::anonymous(
            &scope.options.krate,
            quote! {
                impl<#constants> __psi::IndexMutRule<#position> for #own {
                    #[inline(always)]
                    fn __psi_index_mut<#number>(__whole: &mut __psi::In<Self, __A>, #pattern: #position) -> &mut __psi::In<Self::Element, __A> {
                        const {
                            let is_same = <Self as __psi::IndexRule<#position>>::PICK == __psi::name(#pick);
                            ::core::assert!(is_same || ::core::mem::size_of::<__A>() == 0, #MISMATCH)
                        };
                        #body
                    }
                }
            },
        ));
    }
    let element = block.items.iter().find_map(|item| match item {
        ImplItem::Type(output) => {
            Some(emit::lifted_or_erased(&concrete(&output.ty), block.generics.const_params().next().is_none()))
        }
        _ => None,
    })?;
    let limit = picked.flatten().unwrap_or(quote!(usize::MAX));
    let (of_lifted, of_native) = (on("__whole", &limit), on("self", &limit));
    let is_by_integer = quote!(#position).to_string() == "usize";
    let native = is_by_integer.then(|| {
        quote! {
            impl<#constants> __psi::Limited for #own {
                #[inline(always)]
                fn __psi_limit(&self) -> usize { #of_native }
            }
        }
    });
    Some(emit::anonymous(
        &scope.options.krate,
        quote! {
            impl<#constants> __psi::IndexRule<#position> for #own {
                type Element = #element;
                const PICK: u64 = __psi::name(#pick);

                #[inline(always)]
                fn __psi_index_limit<#number>(__whole: &__psi::In<Self, __A>) -> usize { #of_lifted }

                #[inline(always)]
                fn __psi_index<#number>(__whole: &__psi::In<Self, __A>, #pattern: #position) -> &__psi::In<Self::Element, __A> {
                    #body
                }
            }

            #native
        },
    ))
}

/// The words of a body that decide what it picks: all but `mut`, the name of the `index` and the messages of panics.
fn picking_code(body: TokenStream, index: &str) -> String {
    let (mut words, mut follows_bang) = (String::new(), false);
    for token in body {
        let word = match &token {
            TokenTree::Group(_) if follows_bang => String::new(),
            TokenTree::Group(group) => format!("({})", picking_code(group.stream(), index)),
            TokenTree::Ident(word) if word == "mut" => continue,
            TokenTree::Ident(word) if word == index && !words.ends_with(". ") => "#".to_owned(),
            other => other.to_string(),
        };
        follows_bang = word == "!";
        words += &(word + " ");
    }
    words
}

/// Reads a body. Each of its functions gives `None` unless the code only picks a part of `self`. Otherwise it gives the
/// least index that is out of bounds, if that shows.
struct Picker<'a> {
    index: &'a Pat,
    /// The struct, if the module shows it.
    declared: Option<&'a syn::ItemStruct>,
}

impl Picker<'_> {
    fn is_index(&self, expr: &Expr) -> bool {
        matches!((self.index, bare(expr)), (Pat::Ident(name), Expr::Path(path)) if path.path.is_ident(&name.ident))
    }

    fn block(&self, block: &syn::Block) -> Option<Option<TokenStream>> {
        let [Stmt::Expr(only, None)] = &block.stmts[..] else { return None };
        self.reference(only)
    }

    fn reference(&self, expr: &Expr) -> Option<Option<TokenStream>> {
        match bare(expr) {
            Expr::Reference(reference) => self.place(&reference.expr),
            Expr::Block(block) => self.block(&block.block),
            Expr::Match(choice) if is_arithmetic(&choice.expr) => {
                let panics = |arm: &syn::Arm| matches!(bare(&arm.body), Expr::Macro(call) if is_panic(&call.mac));
                let picks = |arm: &syn::Arm| {
                    !matches!(arm.pat, Pat::Guard(_)) && (panics(arm) || self.reference(&arm.body).is_some())
                };
                let is_numbered = |(k, arm): (usize, &syn::Arm)| matches!(&arm.pat, Pat::Lit(syn::PatLit { lit: Lit::Int(n), .. }) if n.base10_digits() == k.to_string());
                let (last, arms) = choice.arms.split_last()?;
                let (count, has_limit) =
                    (arms.len(), self.is_index(&choice.expr) && arms.iter().enumerate().all(is_numbered));
                choice.arms.iter().all(picks).then(|| (has_limit && panics(last)).then(|| quote!(#count)))
            }
            _ => None,
        }
    }

    fn place(&self, expr: &Expr) -> Option<Option<TokenStream>> {
        match bare(expr) {
            Expr::Field(field) if is_self(&field.base) => self.is_plain_field(&field.member).then_some(None),
            Expr::Field(field) => self.place(&field.base),
            Expr::Index(element) if is_arithmetic(&element.index) => {
                let (array, earlier) = (&element.expr, self.place(&element.expr)?);
                if let Expr::Field(field) = bare(array)
                    && is_self(&field.base)
                    && self.field_type(&field.member).is_some_and(|ty| !matches!(ty, Type::Array(_)))
                {
                    return None;
                }
                Some(earlier.or_else(|| self.is_index(&element.index).then(|| quote!(#array.len()))))
            }
            _ => None,
        }
    }

    /// The type of a field, if the module shows it.
    fn field_type(&self, member: &Member) -> Option<&Type> {
        let fields = &self.declared?.fields;
        fields.members().zip(fields).find(|(known, _)| known == member).map(|(_, field)| crate::shape::bare(&field.ty))
    }

    /// Whether a field is sure to keep its shape when it is lifted, as a `Vec` does not.
    fn is_plain_field(&self, member: &Member) -> bool {
        let names = ["Vec", "Box"].map(|name| Ident::new(name, proc_macro2::Span::call_site()));
        self.declared.is_none()
            || self.field_type(member).is_some_and(|ty| {
                let is_scalar = matches!(ty, Type::Path(path) if path.path.get_ident().is_some());
                (matches!(ty, Type::Array(_)) || is_scalar)
                    && names.iter().all(|name| !crate::signature::mentions(ty, name))
            })
    }
}

fn is_self(expr: &Expr) -> bool {
    matches!(bare(expr), Expr::Path(path) if path.path.is_ident("self"))
}

fn is_panic(call: &syn::Macro) -> bool {
    call.path.get_ident().is_some_and(|name| find(PANICS, &name.to_string()).is_some())
        && !call.tokens.to_string().contains("self")
}

/// Whether an index is computed from variables, constants and their fields alone, and so from integers.
fn is_arithmetic(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Binary(binary) => is_arithmetic(&binary.left) && is_arithmetic(&binary.right),
        Expr::Tuple(tuple) => tuple.elems.iter().all(is_arithmetic),
        Expr::Field(field) => is_self(&field.base) || is_arithmetic(&field.base),
        other => matches!(other, Expr::Lit(_) | Expr::Path(_)),
    }
}
