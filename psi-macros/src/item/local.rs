//! The types and the functions that a body declares for itself.
//!
//! Lowering repeats the items of a block around each use of a name. That would make a new type each time, so a body
//! with types has its items declared once instead, before the rewritten body, and taken as a module's are.

use super::{Scope, module};
use crate::errors::Errors;
use crate::signature::{Reporting, mentions};
use proc_macro2::TokenStream;
use quote::format_ident;
use syn::{Item, ItemFn, Stmt};

/// Whether an item is of use only with something added to it.
fn needs_additions(item: &Item) -> bool {
    match item {
        Item::Fn(function) => {
            let has_floats = ["f32", "f64"].iter().any(|float| mentions(&function.sig, &format_ident!("{float}")));
            let is_marked = function.attrs.iter().any(|attribute| module::own_options(attribute).is_some());
            !is_marked && (has_floats || crate::translate::is_generic(&function.sig))
        }
        _ => matches!(item, Item::Struct(_) | Item::Enum(_)),
    }
}

/// Takes the items out of the outermost block, if any needs that, and gives them with their additions. Constants and
/// imports also stay, since they hide variables and name variants.
pub(super) fn hoist(function: &mut ItemFn, outer: &Scope) -> TokenStream {
    let items =
        function.block.stmts.iter().filter_map(|stmt| if let Stmt::Item(item) = stmt { Some(item) } else { None });
    let mut items: Vec<_> = items.filter(|item| !matches!(item, Item::Macro(_))).cloned().collect();
    // An item hides an argument of its name, which it would no longer do from outside the block.
    let hides_argument = |item: &Item| match item {
        Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. })
        | Item::Struct(syn::ItemStruct { ident, .. }) => mentions(&function.sig, ident),
        _ => false,
    };
    if !items.iter().any(needs_additions) || items.iter().any(hides_argument) {
        return TokenStream::new();
    }
    let stays = |item: &Item| matches!(item, Item::Const(_) | Item::Static(_) | Item::Use(_) | Item::Macro(_));
    function.block.stmts.retain(|stmt| !matches!(stmt, Stmt::Item(item) if !stays(item)));
    // The native function has the same items, and reports the errors of any that has the attribute.
    let mut scope = Scope { reporting: Reporting::WhenNeeded, ..outer.clone() };
    module::extend(&mut items, &mut scope, &mut Errors::default());
    quote::quote!(#(#items)*)
}
