//! Turns a function in an `impl` block into a free one, which spells out `Self` and has an argument for `self`.

use crate::shape::bare;
use crate::syntax::visit_arguments;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, ImplItem, ItemFn, ItemImpl, Path, PathArguments, QSelf, ReceiverKind, Type, parse_quote};

struct Spelling<'a> {
    own: &'a Type,
    block: Option<&'a ItemImpl>,
}

/// The type, with `own` for `Self`.
pub(crate) fn in_type(ty: &Type, own: &Type) -> Type {
    let mut ty = ty.clone();
    Spelling { own, block: None }.visit_type_mut(&mut ty);
    ty
}

pub(super) fn in_function(function: &mut ItemFn, block: &ItemImpl) {
    if let Some(input @ FnArg::Receiver(_)) = function.sig.inputs.first_mut()
        && let FnArg::Receiver(receiver) = input.clone()
    {
        let ty = match &receiver.kind {
            ReceiverKind::Reference(and, lifetime, mutability) => quote!(#and #lifetime #mutability Self),
            ReceiverKind::Typed(_, ty) => quote!(#ty),
            _ => quote!(Self),
        };
        let (attributes, mutability, name) =
            (&receiver.attrs, receiver.mutability, Ident::new(SELF, receiver.self_token.span));
        *input = parse_quote!(#(#attributes)* #mutability #name: #ty);
    }
    let mut spelling = Spelling { own: &block.self_ty, block: Some(block) };
    spelling.visit_signature_mut(&mut function.sig);
    spelling.visit_block_mut(&mut function.block);
}

/// Spells out `Self` in the bounds of a block.
pub(super) fn in_generics(block: &mut ItemImpl) {
    Spelling { own: &block.self_ty, block: None }.visit_generics_mut(&mut block.generics);
}

/// The tokens, with another name for `self`. They need not be expressions, as those of a format string are not.
pub(super) fn with_receiver(tokens: TokenStream, receiver: &impl Fn(proc_macro2::Span) -> Ident) -> TokenStream {
    let spell = |token| match token {
        TokenTree::Ident(name) if name == "self" => receiver(name.span()).into_token_stream(),
        TokenTree::Group(group) => {
            let mut spelled = proc_macro2::Group::new(group.delimiter(), with_receiver(group.stream(), receiver));
            spelled.set_span(group.span());
            spelled.into_token_stream()
        }
        token => token.into(),
    };
    tokens.into_iter().flat_map(spell).collect()
}

const SELF: &str = "__self";

impl Spelling<'_> {
    /// What the block defines `Self::name` as, if that is a type.
    fn associated(&mut self, name: &Ident) -> Option<Type> {
        let block = self.block?;
        let defined = block.items.iter().find_map(|item| match item {
            ImplItem::Type(alias) if alias.ident == *name => Some(alias.ty.clone()),
            _ => None,
        });
        defined.map(|mut ty| {
            self.visit_type_mut(&mut ty);
            ty
        })
    }

    /// Rewrites a path that starts with `Self`, in a form that may stand in an expression.
    fn path(&mut self, qself: &mut Option<QSelf>, path: &mut Path) {
        if qself.is_some() || path.segments.first().is_none_or(|first| first.ident != "Self") {
            return;
        }
        let span = path.segments[0].ident.span();
        let associated = path.segments.get(1).and_then(|second| self.associated(&second.ident));
        let rest: Vec<_> = path.segments.iter().skip(1 + usize::from(associated.is_some())).cloned().collect();
        let own = associated.unwrap_or_else(|| self.own.clone());
        match bare(&crate::shape::with_lifetime(&own, "'_")) {
            Type::Path(syn::TypePath { qself: None, path: own, .. }) => {
                *path = own.clone();
                for segment in &mut path.segments {
                    // So that errors show at the use, and not at the head of the block.
                    segment.ident.set_span(segment.ident.span().located_at(span));
                    if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
                        arguments.colon2_token.get_or_insert_default();
                    }
                }
                path.segments.extend(rest);
            }
            _ if rest.is_empty() => {}
            own => {
                let spelled: syn::ExprPath = parse_quote!(<#own> #(::#rest)*);
                (*qself, *path) = (spelled.qself, spelled.path);
            }
        }
    }
}

impl VisitMut for Spelling<'_> {
    /// An inner item has a `Self` of its own.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let before = call.tokens.to_string();
        visit_arguments(call, self);
        if call.tokens.to_string() == before && !before.contains("self ::") {
            call.tokens = with_receiver(call.tokens.clone(), &|span| Ident::new(SELF, span));
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        let Type::Path(syn::TypePath { qself: None, path, .. }) = &*ty else { return };
        match (&path.segments.iter().collect::<Vec<_>>()[..], self.block.and_then(|block| block.trait_.as_ref())) {
            ([own], _) if own.ident == "Self" => *ty = self.own.clone(),
            ([own, name], Some((of_trait, _))) if own.ident == "Self" => {
                let own = self.own;
                *ty = self.associated(&name.ident).unwrap_or_else(|| parse_quote!(<#own as #of_trait>::#name));
            }
            _ => {}
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        // `Self(..)` may be a struct that is generic over a marker, which a call of it cannot make.
        if let Expr::Call(call) = expr
            && matches!(&*call.func, Expr::Path(path) if path.path.is_ident("Self"))
        {
            let (function, members, values) =
                (&call.func, (0..call.args.len()).map(syn::Index::from), call.args.iter());
            *expr = parse_quote!((#function { #(#members: #values),* }));
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        visit_mut::visit_expr_path_mut(self, path);
        if path.qself.is_none() && path.path.is_ident("self") {
            path.path = Ident::new(SELF, path.path.segments[0].ident.span()).into();
        }
        self.path(&mut path.qself, &mut path.path);
    }

    fn visit_expr_struct_mut(&mut self, literal: &mut syn::ExprStruct) {
        visit_mut::visit_expr_struct_mut(self, literal);
        self.path(&mut literal.qself, &mut literal.path);
    }

    fn visit_pat_struct_mut(&mut self, pattern: &mut syn::PatStruct) {
        visit_mut::visit_pat_struct_mut(self, pattern);
        self.path(&mut pattern.qself, &mut pattern.path);
    }

    fn visit_pat_tuple_struct_mut(&mut self, pattern: &mut syn::PatTupleStruct) {
        visit_mut::visit_pat_tuple_struct_mut(self, pattern);
        self.path(&mut pattern.qself, &mut pattern.path);
    }
}
