//! `#[cfg]` and `#[cfg_attr]` inside an annotated item.
//!
//! An attribute macro sees the item before any of them is applied, and cannot evaluate a predicate. So it asks the
//! compiler, by emitting the item again under two attributes, of which one survives:
//!
//! ```text
//! #[cfg_attr(predicate, inclusion(__cfg(true) options))]
//! #[cfg_attr(not(predicate), inclusion(__cfg(false) options))]
//! ```
//!
//! Each round adds the answer for one distinct predicate, in the order in which a walk of the item meets them.
//!
//! A predicate inside a `macro_rules!` is *settled* there: it becomes `all()` or `any()`, which hold and fail. Each
//! expansion of that macro is configured in its turn.

use crate::errors::Errors;
use crate::options::Options;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, FnArg, ForeignItem, GenericParam, ImplItem, Item, Meta, Pat, Stmt, TraitItem};

pub(crate) enum Resolution {
    /// The whole expansion for now. The compiler will call the attribute again, with one more answer.
    Again(TokenStream),
    /// The user's own options, and the item as it is configured.
    ///
    /// That item is for parsing. Emit the native one from the original tokens: it may have been printed from
    /// syntax, and the compiler ignores the invisible group around an `$expr` once a macro has rebuilt it.
    Done { options: TokenStream, item: TokenStream },
}

pub(crate) fn resolve(options: TokenStream, item: TokenStream) -> Resolution {
    let (answers, options) = split_answers(options);
    let parsed = item.to_string().contains("cfg").then(|| syn::parse2::<Item>(item.clone()));
    let Some(Ok(mut configured)) = parsed else { return Resolution::Done { options, item } };
    let mut configure = Configure { answers: &answers, predicates: Vec::new() };
    configure.visit_item_mut(&mut configured);
    match configure.predicates.get(answers.len()) {
        Some(predicate) => {
            let krate = Options::parse(options.clone(), &mut Errors::default()).krate;
            let again = |answer: bool| quote!(#krate::inclusion(__cfg(#(#answers)* #answer) #options));
            let (holds, fails) = (again(true), again(false));
            Resolution::Again(quote!(#[cfg_attr(#predicate, #holds)] #[cfg_attr(not(#predicate), #fails)] #item))
        }
        None if answers.is_empty() && first_in(item.clone()).is_none() => Resolution::Done { options, item },
        None => Resolution::Done { options, item: configured.into_token_stream() },
    }
}

fn split_answers(options: TokenStream) -> (Vec<bool>, TokenStream) {
    match &options.clone().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(name), TokenTree::Group(answers), rest @ ..] if name == "__cfg" => {
            (answers.stream().into_iter().map(|answer| answer.to_string() == "true").collect(), quote!(#(#rest)*))
        }
        _ => (Vec::new(), options),
    }
}

/// The first attribute among these tokens that may remove code.
pub(super) fn first_in(tokens: TokenStream) -> Option<Span> {
    first_attribute(tokens, &names_cfg)
}

/// The same, less those that are settled.
pub(super) fn first_unsettled_in(tokens: TokenStream) -> Option<Span> {
    first_attribute(tokens, &|meta| names_cfg(meta.clone()) && predicate_of(meta).as_ref().and_then(settled).is_none())
}

fn first_attribute(tokens: TokenStream, is_sought: &impl Fn(TokenStream) -> bool) -> Option<Span> {
    let mut after_hash = false;
    tokens.into_iter().find_map(|token| {
        let is = |mark| matches!(&token, TokenTree::Punct(punct) if punct.as_char() == mark);
        let in_attribute = after_hash;
        after_hash = is('#') || after_hash && is('!');
        let TokenTree::Group(group) = token else { return None };
        if in_attribute {
            is_sought(group.stream()).then(|| group.span())
        } else {
            first_attribute(group.stream(), is_sought)
        }
    })
}

/// The predicate, if the contents of an attribute are a `cfg`.
fn predicate_of(meta: TokenStream) -> Option<TokenStream> {
    match &meta.into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(word), TokenTree::Group(list)] if super::macros::unmarked(word) == "cfg" => {
            Some(list.stream())
        }
        _ => None,
    }
}

/// Whether a predicate holds, if it is settled.
fn settled(predicate: &TokenStream) -> Option<bool> {
    match &predicate.clone().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(word), TokenTree::Group(list)] if list.stream().is_empty() => {
            let word = super::macros::unmarked(word);
            (word == "all" || word == "any").then(|| word == "all")
        }
        _ => None,
    }
}

/// What a macro may expand to.
pub(super) trait Expansion {
    /// Removes what its settled predicates leave out.
    fn configure(&mut self);
}

macro_rules! expansions {
    ($($one:ident: $visit_one:ident)*; $($many:ident: $visit_many:ident)*) => {
        $(impl Expansion for syn::$one {
            fn configure(&mut self) {
                Configure::of_expansion().$visit_one(self);
            }
        })*
        $(impl Expansion for Vec<$many> {
            fn configure(&mut self) {
                let mut configure = Configure::of_expansion();
                configure.filter_vec(self);
                self.iter_mut().for_each(|each| configure.$visit_many(each));
            }
        })*
    };
}
expansions! {
    Expr: visit_expr_mut Pat: visit_pat_mut Type: visit_type_mut;
    Stmt: visit_stmt_mut Item: visit_item_mut ImplItem: visit_impl_item_mut
}

/// Whether the contents of an attribute are a `cfg`, or a `cfg_attr` that holds one.
fn names_cfg(meta: TokenStream) -> bool {
    let name = |name| super::macros::unmarked(name).unraw();
    match &meta.into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Group(fragment)] => names_cfg(fragment.stream()),
        [TokenTree::Ident(word), TokenTree::Group(_)] if name(word) == "cfg" => true,
        [TokenTree::Ident(word), TokenTree::Group(list)] if name(word) == "cfg_attr" => {
            split_at_commas(list.stream()).into_iter().skip(1).any(names_cfg)
        }
        // A fragment that `macros` has captured starts with its kind.
        [TokenTree::Ident(_), TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => {
            names_cfg(fragment.stream())
        }
        _ => false,
    }
}

fn split_at_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let parts = tokens.split(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(|part| part.iter().cloned().collect()).collect()
}

/// Syntax that a `cfg` can remove from the list that it is in.
trait Removable {
    fn attributes(&mut self) -> Option<&mut Vec<Attribute>>;
}

macro_rules! removable {
    (struct $($name:ident)*) => {$(
        impl Removable for syn::$name {
            fn attributes(&mut self) -> Option<&mut Vec<Attribute>> {
                Some(&mut self.attrs)
            }
        }
    )*};
    (enum $name:ident: $($variant:ident)*) => {
        impl Removable for $name {
            fn attributes(&mut self) -> Option<&mut Vec<Attribute>> {
                $(if let Self::$variant(node) = self {
                    return Some(&mut node.attrs);
                })*
                None
            }
        }
    };
}
removable!(struct Arm Field FieldPat FieldValue Variant);
removable!(enum FnArg: Receiver Typed);
removable!(enum GenericParam: Const Lifetime Type);
removable!(enum ForeignItem: Fn Macro Static Type);
removable!(enum ImplItem: Const Fn Macro Type);
removable!(enum TraitItem: Const Fn Macro Type);
removable!(enum Item: Const Enum ExternCrate Fn ForeignMod Impl Macro Mod Static Struct Trait Type Union Use);
removable!(enum Pat: Ident Macro Paren Path Reference Slice Struct Tuple TupleStruct Type Wild);
removable!(enum Expr: Array Assign Async Await Binary Block Break Call Cast Closure Const Continue Field ForLoop Group
    If Index Lit Loop Macro Match MethodCall Paren Path Range Reference Repeat Return Struct Try Tuple Unary
    Unsafe While);

impl Removable for Stmt {
    fn attributes(&mut self) -> Option<&mut Vec<Attribute>> {
        match self {
            Self::Local(local) => Some(&mut local.attrs),
            Self::Item(item) => item.attributes(),
            Self::Expr(expr, _) => expr.attributes(),
            Self::Macro(call) => Some(&mut call.attrs),
        }
    }
}

struct Configure<'a> {
    answers: &'a [bool],
    /// The distinct predicates met so far. Only the first that has no answer is sure to be needed.
    predicates: Vec<TokenStream>,
}

impl Configure<'_> {
    /// One that needs no answers, since every predicate is settled.
    fn of_expansion() -> Self {
        Self { answers: &[], predicates: Vec::new() }
    }

    /// The tokens of a macro, with each predicate settled that has no `$` in it.
    fn settle(&mut self, tokens: TokenStream) -> TokenStream {
        let mut after_hash = false;
        let settle = |token| {
            let is_hash = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '#');
            let in_attribute = std::mem::replace(&mut after_hash, is_hash);
            let TokenTree::Group(group) = &token else { return token };
            let contents = match predicate_of(group.stream()).filter(|_| in_attribute) {
                Some(predicate) if predicate.to_string().contains('$') || settled(&predicate).is_some() => {
                    return token;
                }
                Some(predicate) if self.holds(&predicate) => quote!(cfg(all())),
                Some(_) => quote!(cfg(any())),
                None if first_in(group.stream()).is_none() => return token,
                None => self.settle(group.stream()),
            };
            let mut settled = proc_macro2::Group::new(group.delimiter(), contents);
            settled.set_span(group.span());
            settled.into()
        };
        tokens.into_iter().map(settle).collect()
    }

    fn holds(&mut self, predicate: &TokenStream) -> bool {
        if let Some(holds) = settled(predicate) {
            return holds;
        }
        let text = predicate.to_string();
        let index = self.predicates.iter().position(|known| known.to_string() == text).unwrap_or_else(|| {
            self.predicates.push(predicate.clone());
            self.predicates.len() - 1
        });
        self.answers.get(index) == Some(&true)
    }

    /// Adds what an attribute stands for to `kept`, and tells whether the code that it is on stays.
    fn apply(&mut self, attribute: Attribute, kept: &mut Vec<Attribute>) -> bool {
        let name = attribute.path().get_ident().map(|name| super::macros::unmarked(name).unraw().to_string());
        let arguments = attribute.meta.require_list().map(|list| split_at_commas(list.tokens.clone()));
        match (name.as_deref(), arguments.as_deref()) {
            (Some("cfg"), Ok([predicate])) => self.holds(predicate),
            (Some("cfg_attr"), Ok([predicate, inner @ ..])) => {
                let mut inner = inner.iter().filter_map(|meta| syn::parse2::<Meta>(meta.clone()).ok());
                !self.holds(predicate) || inner.all(|meta| self.apply(Attribute { meta, ..attribute.clone() }, kept))
            }
            _ => {
                kept.push(attribute);
                true
            }
        }
    }

    fn keeps(&mut self, node: &mut impl Removable) -> bool {
        node.attributes().is_none_or(|kept| std::mem::take(kept).into_iter().all(|next| self.apply(next, kept)))
    }

    fn filter_vec(&mut self, list: &mut Vec<impl Removable>) {
        list.retain_mut(|node| self.keeps(node));
    }

    fn filter<P>(&mut self, list: &mut Punctuated<impl Removable, P>) {
        let pairs = std::mem::take(list).into_pairs();
        *list = pairs.filter_map(|mut pair| self.keeps(pair.value_mut()).then_some(pair)).collect();
    }
}

/// Each of these visits removes nodes from a list, and then visits those that are left.
macro_rules! visit_lists {
    ($($visit:ident($node:ident) => $filter:ident($list:ident);)*) => {$(
        fn $visit(&mut self, node: &mut syn::$node) {
            self.$filter(&mut node.$list);
            visit_mut::$visit(self, node);
        }
    )*};
}

impl VisitMut for Configure<'_> {
    visit_lists! {
        visit_block_mut(Block) => filter_vec(stmts);
        visit_expr_array_mut(ExprArray) => filter(elems);
        visit_expr_call_mut(ExprCall) => filter(args);
        visit_expr_closure_mut(ExprClosure) => filter(inputs);
        visit_expr_match_mut(ExprMatch) => filter_vec(arms);
        visit_expr_method_call_mut(ExprMethodCall) => filter(args);
        visit_expr_struct_mut(ExprStruct) => filter(fields);
        visit_expr_tuple_mut(ExprTuple) => filter(elems);
        visit_fields_named_mut(FieldsNamed) => filter(named);
        visit_fields_unnamed_mut(FieldsUnnamed) => filter(unnamed);
        visit_generics_mut(Generics) => filter(params);
        visit_item_enum_mut(ItemEnum) => filter(variants);
        visit_item_foreign_mod_mut(ItemForeignMod) => filter_vec(items);
        visit_item_impl_mut(ItemImpl) => filter_vec(items);
        visit_item_trait_mut(ItemTrait) => filter_vec(items);
        visit_pat_struct_mut(PatStruct) => filter(fields);
        visit_signature_mut(Signature) => filter(inputs);
    }

    /// An exported macro is configured by the crate that calls it, so its predicates stay as they are.
    fn visit_item_macro_mut(&mut self, item: &mut syn::ItemMacro) {
        if item.ident.is_some() && !item.attrs.iter().any(|attribute| attribute.path().is_ident("macro_export")) {
            item.mac.tokens = self.settle(item.mac.tokens.clone());
        }
    }

    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        if let Some((_, items)) = &mut module.content {
            self.filter_vec(items);
        }
        visit_mut::visit_item_mod_mut(self, module);
    }
}
