//! `impl` blocks: inherent ones, those of operators, and those of the user's own traits.

use super::keys::Head;
use super::{Prepared, Scope, comparison, index};
use crate::errors::Errors;
use crate::methods::find;
use crate::shape::{bare, referent};
use crate::signature::Reporting;
use crate::translate::{self, Context};
use crate::{accessor, emit, kept};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{FnArg, Ident, ImplItem, ItemFn, ItemImpl, Path, ReceiverKind, TraitItem, Type, Visibility, parse_quote};

/// The traits of `core` whose functions are never called through a companion.
const NOT_DISPATCHED: &str =
    "Clone Debug Default Deref DerefMut Display Drop Eq Error FromStr Hash IntoIterator Iterator";

pub(super) fn last_name(path: &Path) -> String {
    path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

fn operator(of_trait: &Path) -> Option<String> {
    kept::operator(&last_name(of_trait))
}

/// The functions of a block: its own, those that its macros write, and those that its trait provides.
/// Each comes with the names that its body may use from a trait, though the type has them too.
fn functions(block: &ItemImpl, scope: &Scope) -> Vec<(ItemFn, Vec<Ident>)> {
    fn collect(items: &[ImplItem], scope: &Scope, all: &mut Vec<ItemFn>) {
        for item in items {
            match item {
                ImplItem::Fn(function) => all.push(ItemFn {
                    vis: function.vis.clone(),
                    ..free(&function.attrs, &function.sig, &function.block)
                }),
                ImplItem::Macro(call) => {
                    collect(&scope.macros.expand_impl_items(&call.mac).unwrap_or_default(), scope, all)
                }
                _ => {}
            }
        }
    }
    fn free(attrs: &[syn::Attribute], sig: &syn::Signature, block: &syn::Block) -> ItemFn {
        let (attrs, sig, block) = (attrs.to_vec(), sig.clone(), Box::new(block.clone()));
        ItemFn { attrs, vis: Visibility::Inherited, modifiers: Default::default(), sig, block }
    }
    let mut all = Vec::new();
    collect(&block.items, scope, &mut all);
    let mut all: Vec<_> = all.into_iter().map(|own| (own, Vec::new())).collect();
    // A macro that cannot be expanded may define any function.
    let is_known =
        |item: &ImplItem| !matches!(item, ImplItem::Macro(call) if scope.macros.expand_impl_items(&call.mac).is_none());
    let name =
        block.trait_.as_ref().and_then(|(path, _)| path.get_ident()).filter(|_| block.items.iter().all(is_known));
    for item in
        scope.traits.iter().filter(|declared| Some(&declared.ident) == name).flat_map(|declared| &declared.items)
    {
        if let TraitItem::Fn(syn::TraitItemFn { attrs, sig, default: Some(body), .. }) = item
            && all.iter().all(|(own, _)| own.sig.ident != sig.ident)
        {
            all.push((free(attrs, sig, body), members_used(body)));
        }
    }
    all
}

/// The methods that a provided body calls, and the items that it names through `Self`. There `Self` is generic, so
/// each is a trait's. Once the type is spelled out, one of the type's own would come first.
fn members_used(body: &syn::Block) -> Vec<Ident> {
    fn collect(tokens: TokenStream, names: &mut Vec<Ident>) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (k, token) in tokens.iter().enumerate() {
            let before = tokens[k.saturating_sub(3)..k].iter().map(ToString::to_string).collect::<String>();
            let is_called = matches!(tokens.get(k + 1), Some(TokenTree::Group(_)))
                || tokens.get(k + 1).is_some_and(|next| next.to_string() == ":");
            match token {
                TokenTree::Ident(name)
                    if (before == "Self::" || before.ends_with('.') && is_called) && !names.contains(name) =>
                {
                    names.push(name.clone())
                }
                TokenTree::Group(group) => collect(group.stream(), names),
                _ => {}
            }
        }
    }
    let mut names = Vec::new();
    collect(body.to_token_stream(), &mut names);
    names
}

pub(super) fn companions(block: &ItemImpl, scope: &Scope, errors: &mut Errors) -> TokenStream {
    let of_trait = block.trait_.as_ref().map(|(path, _)| path);
    if of_trait.is_some_and(|path| find(NOT_DISPATCHED, &last_name(path)).is_some()) {
        return TokenStream::new();
    }
    let trait_name = of_trait.map(last_name).unwrap_or_default();
    if trait_name == "Index" || trait_name == "IndexMut" {
        return index::rules(block, scope).unwrap_or_default();
    }
    let mut functions = functions(block, scope);
    let comparison = comparison::Kind::of(&trait_name);
    // A block that also has its own `lt`, `ne` or the like may disagree with the one function that is enclosed.
    if comparison.is_some() && functions.len() != 1 {
        functions.clear();
    }
    let mut companion = |(mut function, members): (ItemFn, Vec<Ident>)| {
        if of_trait.is_some() {
            function.vis = parse_quote!(pub);
        }
        let mut options = scope.options.clone();
        options.constant |= function
            .attrs
            .iter()
            .any(|attribute| super::module::own_options(attribute).is_some_and(|own| own.constant));
        let receiver = function.sig.receiver().map(|receiver| match &receiver.kind {
            ReceiverKind::Reference(_, _, Some(_)) => quote!(Changing),
            ReceiverKind::Reference(..) => quote!(Borrowing),
            ReceiverKind::Typed(_, ty) if let Type::Reference(reference) = bare(ty) => {
                if reference.mutability.is_some() { quote!(Changing) } else { quote!(Borrowing) }
            }
            _ => quote!(Taking),
        });
        let is_accessor = scope.module.survey.is_accessor(&function.sig.ident) && accessor::rewrite(&mut function);
        let mut found = Errors::default();
        comparison.inspect(|kind| kind.rewrite(&mut function, &mut found));
        let Prepared { errors: of_preparing, outer, kept, local_items } = scope.prepare(&mut function, Some(block))?;
        found.extend(of_preparing);
        if of_trait.and_then(operator).is_some_and(|name| name.ends_with('=')) {
            return_receiver(&mut function);
        }
        // A comparison is taken unasked, since most are never called from an inclusion function.
        let reporting = if comparison.is_some() { Reporting::WhenNeeded } else { scope.reporting };
        let (kept, module) = (kept.as_ref(), &scope.module);
        let context = Context { options: &options, reporting, outer: Some(&outer), kept, module, is_trusted: false };
        let mut translation = translate::function(function, &context, found, errors)?;
        translation.local_items = local_items;
        let (head, mut called) = (Head::of(block, &outer), translation.signature.clone());
        if is_accessor {
            let part = &called.output_type;
            called.output_type = parse_quote!(&mut #part);
            called.arguments.pop();
        }
        translation.checks.extend(head.check_of_hiding(&called));
        let mut keys = head.keys(&called, receiver, &members);
        keys.keys.iter_mut().filter(|_| is_accessor).for_each(|(name, ..)| name.push_str(accessor::MARK));
        Some(emit::method(&translation, keys))
    };
    functions.into_iter().filter_map(&mut companion).collect()
}

/// Turns `fn add_assign(&mut self, other)` into a function that gives the new value, as `a += b` is lowered.
fn return_receiver(function: &mut ItemFn) {
    let Some(FnArg::Typed(receiver)) = function.sig.inputs.first_mut() else { return };
    let (pattern, borrowed, own, body) =
        (receiver.pat.clone(), receiver.ty.clone(), referent(&receiver.ty).clone(), &function.block);
    (*receiver.pat, *receiver.ty) = (parse_quote!(mut __assigned), own.clone());
    function.sig.output = parse_quote!(-> #own);
    *function.block = parse_quote!({ (|#pattern: #borrowed| #body)(&mut __assigned); __assigned });
}
