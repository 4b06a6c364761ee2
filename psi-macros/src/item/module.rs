//! Inline modules. A module takes every item that it can, and what it cannot is an error only where that is needed.

use super::{Scope, data, function, implementation, tokens};
use crate::errors::Errors;
use crate::imports::Imports;
use crate::options::Options;
use crate::signature::Reporting;
use crate::survey::{Module, Survey};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Ident, Item, ItemMod, Meta, Visibility};

/// The options of an `#[inclusion]`; `None` for any other attribute.
pub(super) fn own_options(attribute: &Attribute) -> Option<Options> {
    attribute.path().segments.last().filter(|last| last.ident == "inclusion")?;
    let tokens = if let Meta::List(list) = &attribute.meta { list.tokens.clone() } else { TokenStream::new() };
    Some(Options::parse(tokens, &mut Errors::default()))
}

fn attributes(item: &mut Item) -> Option<&mut Vec<Attribute>> {
    match item {
        Item::Fn(item) => Some(&mut item.attrs),
        Item::Struct(item) => Some(&mut item.attrs),
        Item::Enum(item) => Some(&mut item.attrs),
        Item::Impl(item) => Some(&mut item.attrs),
        Item::Mod(item) => Some(&mut item.attrs),
        _ => None,
    }
}

/// The module, with what the attribute adds after each item.
pub(super) fn expand(mut module: ItemMod, outer: &Scope, errors: &mut Errors) -> TokenStream {
    let surroundings = Module { survey: Survey::of(&module, &outer.macros).into(), ..Module::default() };
    let mut scope = Scope { reporting: Reporting::WhenNeeded, module: surroundings, ..outer.clone() };
    expand_items(&mut module, &mut scope, errors);
    module.into_token_stream()
}

fn expand_items(module: &mut ItemMod, scope: &mut Scope, errors: &mut Errors) {
    let Some((_, items)) = &mut module.content else { return };
    scope.module.path.push(module.ident.clone());
    scope.module.imports = Imports::of(&*items).into();
    scope.macros.import(&scope.module.imports, &scope.module.survey.importable, &scope.module.path);
    let checks = scope.module.survey.importable.checks(&scope.module.imports, &scope.module.path, &scope.options.krate);
    extend(items, scope, errors);
    items.push(Item::Verbatim(checks));
}

/// Puts after each item what the attribute adds to it.
pub(super) fn extend(items: &mut [Item], scope: &mut Scope, errors: &mut Errors) {
    scope.traits =
        items.iter().filter_map(|item| if let Item::Trait(item) = item { Some(item.clone()) } else { None }).collect();
    scope.traits.retain(|declared| declared.generics.params.is_empty());
    let types: Vec<_> = items.iter().filter_map(type_name).cloned().collect();
    // An import that has the name of a function here can only be of a module or a type.
    let imports = Imports::of(&*items);
    let taken: Vec<_> = imports.named().map(|(name, _)| name).chain(&types).cloned().collect();
    scope.imported_namesakes = types.iter().filter(|module| imports.has_namesake_from(module)).cloned().collect();
    items.iter_mut().for_each(|item| reveal_module(item, scope));
    for item in items {
        let added = additions(item, scope, &taken, errors);
        *item = Item::Verbatim(quote!(#item #added));
    }
}

/// Makes a private module visible in its crate, if calls of its function will find their entries there.
fn reveal_module(item: &mut Item, scope: &Scope) {
    if let Item::Mod(module @ ItemMod { vis: Visibility::Inherited, .. }) = item
        && scope.imported_namesakes.contains(&module.ident)
        && scope.module.survey.has_function(&module.ident)
    {
        module.vis = syn::parse_quote!(pub(crate));
    }
}

/// The name that an item has among types, where a function's struct would clash with it.
fn type_name(item: &Item) -> Option<&Ident> {
    match item {
        Item::Mod(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::ExternCrate(item) => Some(&item.ident),
        _ => None,
    }
}

/// What comes after an item, which loses the marks that only the attribute understands.
fn additions(item: &mut Item, scope: &mut Scope, types: &[Ident], errors: &mut Errors) -> TokenStream {
    let mut own = scope.clone();
    if let Some(attributes) = attributes(item) {
        if attributes.iter().any(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "test"))
        {
            return TokenStream::new();
        }
        // An item with the attribute of its own is asked for, so its errors are reported at once.
        if let Some(position) = attributes.iter().position(|attribute| own_options(attribute).is_some()) {
            let attribute = attributes.remove(position);
            own.options.constant |= own_options(&attribute).is_some_and(|options| options.constant);
            own.reporting = Reporting::AtOnce;
            // The module may import the attribute for this use alone.
            let (path, added) = (attribute.path(), unmarked_additions(item, scope, &own, types, errors));
            return quote!(#added #[#path] #[allow(dead_code)] const _: () = (););
        }
    }
    unmarked_additions(item, scope, &own, types, errors)
}

fn unmarked_additions(
    item: &mut Item,
    scope: &mut Scope,
    own: &Scope,
    types: &[Ident],
    errors: &mut Errors,
) -> TokenStream {
    match item {
        Item::Fn(native) if own.reporting == Reporting::AtOnce || !types.contains(&native.sig.ident) => {
            let companion = function::companion(native.clone(), own, errors);
            let native = tokens::without_marks(native.to_token_stream());
            *item = Item::Verbatim(if own.options.constant && !companion.is_empty() {
                tokens::branded(native)
            } else {
                native
            });
            companion
        }
        Item::Impl(block) => {
            let companions = implementation::companions(block, own, errors);
            *item = Item::Verbatim(tokens::impl_without_marks(block.to_token_stream()));
            companions
        }
        Item::Struct(_) | Item::Enum(_) => data::lifted(item, own),
        Item::Mod(inner) => {
            let mut inner_scope = Scope { reporting: Reporting::WhenNeeded, ..own.clone() };
            inner_scope.module.is_namesake_imported = scope.imported_namesakes.contains(&inner.ident);
            expand_items(inner, &mut inner_scope, errors);
            if inner.attrs.iter().any(|attribute| attribute.path().is_ident("macro_use")) {
                scope.macros.adopt(inner_scope.macros);
            }
            TokenStream::new()
        }
        Item::Macro(definition) if definition.ident.is_some() => {
            scope.macros.declare(definition);
            TokenStream::new()
        }
        // The call stays and writes the items. They are expanded here only to see what to add.
        Item::Macro(call) => {
            let mut written = scope.macros.expand_items(&call.mac).unwrap_or_default();
            let is_plain = |item: &mut Item| {
                attributes(item).is_none_or(|all| all.iter().all(|attribute| !is_conditional(attribute)))
            };
            written.retain_mut(|item| !matches!(item, Item::Mod(_)) && is_plain(item));
            written.iter_mut().map(|item| additions(item, scope, types, errors)).collect()
        }
        _ => TokenStream::new(),
    }
}

/// Whether an attribute on an item that a macro writes may remove it, or adds to it by itself.
fn is_conditional(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") || own_options(attribute).is_some()
}
