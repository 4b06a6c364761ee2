//! `impl` blocks: inherent ones, those of operators, and those of the user's own traits.

use super::{Scope, own_type};
use crate::emit::{self, Keys};
use crate::errors::Errors;
use crate::methods::find;
use crate::shape::{Shape, bare, referent, with_lifetime, with_pointers};
use crate::signature::Signature;
use crate::sites;
use crate::syntax::generics;
use crate::translate::{self, Context};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{FnArg, Ident, ImplItem, ItemFn, ItemImpl, Path, ReceiverKind, TraitItem, Type, Visibility, parse_quote};

/// The operators that a user may implement: each trait, and the name by which a use of it is looked up.
const OPERATORS: [(&str, &str); 6] =
    [("Add", "+"), ("Sub", "-"), ("Mul", "*"), ("Div", "/"), ("Rem", "%"), ("Neg", "neg")];

/// The traits of `core` whose functions are never called through a companion.
const NOT_DISPATCHED: &str = "Clone Debug Default Deref DerefMut Display Drop Eq Error FromStr Hash Index IndexMut IntoIterator \
    Iterator Ord PartialEq PartialOrd";

fn last_name(path: &Path) -> String {
    path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

/// The name of the operator that a trait is for, such as `+` or `+=`.
fn operator(of_trait: &Path) -> Option<String> {
    let name = last_name(of_trait);
    let (name, assigns) = name.strip_suffix("Assign").map_or((&*name, ""), |name| (name, "="));
    OPERATORS.iter().find(|(known, _)| *known == name).map(|(_, symbol)| format!("{symbol}{assigns}"))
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

/// A constant expression that says whether a type has an item of its own by one of these names. It is asked in a
/// module where no trait is in scope, but for one that gives every type such an item.
fn has_inherent(ty: &TokenStream, names: &[Ident]) -> TokenStream {
    quote!({
        #[no_implicit_prelude]
        mod __probe {
            pub(super) struct Key;
            pub(super) trait Names {
                type Type: ?::core::marker::Sized;
            }
            trait Absent {
                #(const #names: Key = Key;)*
            }
            impl<T: ?::core::marker::Sized> Absent for T {}
            struct Item<T>(T);
            impl Item<Key> {
                fn is_own(self) -> [(); 0] { [] }
            }
            trait Own: ::core::marker::Sized {
                fn is_own(self) -> [(); 1] { [()] }
            }
            impl<T> Own for Item<T> {}
            const fn count<const N: usize>(_: impl ::core::ops::Fn() -> [(); N] + ::core::marker::Copy) -> usize { N }
            pub const FOUND: bool = 0 #(+ count(|| Item(<<Key as Names>::Type>::#names).is_own()))* > 0;
        }
        impl __probe::Names for __probe::Key {
            type Type = #ty;
        }
        __probe::FOUND
    })
}

pub(super) fn companions(block: &ItemImpl, scope: &Scope, errors: &mut Errors) -> TokenStream {
    let of_trait = block.trait_.as_ref().map(|(path, _)| path);
    if of_trait.is_some_and(|path| find(NOT_DISPATCHED, &last_name(path)).is_some()) {
        return TokenStream::new();
    }
    let at_f64 = |ty: &Type| {
        let mut ty = own_type::in_type(ty, &block.self_ty);
        generics::at_f64(&mut ty, &block.generics);
        with_lifetime(&ty, "'_")
    };
    let head = Head {
        own: at_f64(&block.self_ty),
        of_trait: of_trait.map(|path| at_f64(&parse_quote!(#path))),
        path: of_trait,
    };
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
                if reference.mutability.is_some() {
                    quote!(Changing)
                } else {
                    quote!(Borrowing)
                }
            }
            _ => quote!(Taking),
        });
        let found = scope.prepare(&mut function, &block.generics)?;
        own_type::in_function(&mut function, block);
        if of_trait.and_then(operator).is_some_and(|name| name.ends_with('=')) {
            return_receiver(&mut function);
        }
        let context =
            Context { options: &options, reporting: scope.reporting, outer: Some(&block.generics), is_trusted: false };
        let translation = translate::function(function, &context, found, errors)?;
        Some(emit::method(&translation, head.keys(&translation.signature, receiver, &members)))
    };
    functions(block, scope).into_iter().filter_map(&mut companion).collect()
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

/// The head of a block, with `f64` for its type parameters.
struct Head<'a> {
    own: Type,
    of_trait: Option<Type>,
    /// The trait as it is written.
    path: Option<&'a Path>,
}

impl Head<'_> {
    /// `receiver` says how a method takes `self`, and is `None` for an associated function. The type must have none
    /// of the `members` of its own.
    fn keys(&self, signature: &Signature, receiver: Option<TokenStream>, members: &[Ident]) -> Keys {
        let (own, name) = (&self.own, signature.name.unraw());
        let site = |ty: &Type| emit::spelled(ty, "'static");
        let arguments: Vec<_> = (signature.arguments.iter())
            .map(|argument| {
                if matches!(argument.shape, Shape::Function(..)) { quote!(__psi::Callback) } else { site(&argument.ty) }
            })
            .collect();
        let result = site(&signature.output_type);
        let key = |name: String,
                   owner: &dyn ToTokens,
                   arguments: &[TokenStream],
                   result: &TokenStream,
                   clause: &TokenStream| {
            (name, quote!(), quote!(__psi::Key<#owner, (#(__psi::Site<#arguments>,)*), #result>), clause.clone())
        };
        let (others, always) = (arguments.get(1..).unwrap_or_default(), quote!());
        let (is_method, receiver) = (receiver.is_some(), receiver.unwrap_or(quote!(Unprobed)));
        let mut keys = Keys { items: quote!(), receiver, keys: Vec::new() };
        let (mut clause, trait_name) = (quote!(), self.path.map(last_name).unwrap_or_default());
        if let Some(symbol) = self.path.and_then(operator) {
            let result = if symbol.ends_with('=') { quote!(()) } else { result.clone() };
            keys.keys.push(key(symbol, own, others, &result, &always));
            keys.items = self.assert_is_of_core(signature, quote!(ops), others);
            // Its method is called so seldom, and its name is so common, that it is left out.
            return keys;
        }
        // A conversion is also what `into` calls, unless its source has an `into` of its own.
        let converts = trait_name == "From" || trait_name == "Into";
        let (source, members) = match signature.arguments.first() {
            Some(source) if converts => (site(referent(&source.ty)), &[format_ident!("into")][..]),
            _ => (site(own), members),
        };
        let mut applies = quote!();
        if !members.is_empty() {
            let found = Self::with_constants(signature, has_inherent(&source, members));
            keys.items = quote!(const __HAS_ITS_OWN: bool = #found;);
            applies = quote!(for<'__x> __psi::Flag<__HAS_ITS_OWN>: __psi::Fails,);
        }
        if trait_name == "Into" {
            keys.keys.push(key("From::from".to_owned(), &result, &arguments, &result, &quote!(where #applies)));
            keys.items.extend(self.assert_is_of_core(signature, quote!(convert), &[result]));
            return keys;
        }
        if let Some(Type::Path(of_trait)) = &self.of_trait {
            let qualified = sites::qualified_name(of_trait.path.segments.last(), &signature.name);
            keys.keys.push(key(qualified, own, &arguments, &result, &quote!(where #applies)));
            keys.items.extend(self.is_hidden(signature));
            let applies = (!converts).then_some(applies);
            clause = quote!(where #applies for<'__x> __psi::Flag<__IS_HIDDEN>: __psi::Fails);
        }
        keys.keys.push(key(format!("::{name}"), own, &arguments, &result, &clause));
        // A method is looked up by the type behind its receiver's references.
        if is_method && !matches!(bare(own), Type::Reference(_)) {
            keys.keys.push(key(format!(".{name}"), own, others, &result, &clause));
        }
        keys
    }

    /// A block in which each constant parameter has some value, so that a `const` can name the block's types.
    fn with_constants(signature: &Signature, code: TokenStream) -> TokenStream {
        let constants =
            signature.constants.iter().map(|syn::ConstParam { ident, ty, .. }| quote!(const #ident: #ty = 1 as _;));
        quote!({ #(#constants)* #code })
    }

    /// Compiles only if the trait is the one of its name in this module of `core`.
    fn assert_is_of_core(&self, signature: &Signature, module: TokenStream, arguments: &[TokenStream]) -> TokenStream {
        let (Self { own, of_trait, .. }, name) = (self, &signature.name);
        let of_core: Ident = format_ident!("{}", self.path.map(last_name).unwrap_or_default());
        let same = quote!(__psi::like(<#own as #of_trait>::#name, <#own as ::core::#module::#of_core<#(#arguments),*>>::#name););
        let same = Self::with_constants(signature, same);
        quote!(const _: () = #same;)
    }

    /// A constant that says whether `Type::name` is another function than the trait's. A call by that name then does
    /// not mean this one, and must not find its companion.
    fn is_hidden(&self, signature: &Signature) -> TokenStream {
        let (Self { own, of_trait, .. }, name) = (self, &signature.name);
        let mut import = self.path.cloned();
        import
            .iter_mut()
            .flat_map(|path| &mut path.segments)
            .for_each(|segment| segment.arguments = Default::default());
        let inputs = signature.arguments.iter().map(|argument| with_lifetime(&with_pointers(&argument.ty), "'_"));
        let output = with_lifetime(&signature.output_type, "'_");
        let test = quote! {
            use {#import as _, __psi::Differ as _};
            __psi::is_hidden(|| {
                let __own = <#own as #of_trait>::#name;
                let _: #output = __own(#(__psi::shadow::any::<#inputs>()),*);
                __psi::Pair(__own, <#own>::#name).hidden()
            })
        };
        let test = Self::with_constants(signature, test);
        quote!(const __IS_HIDDEN: bool = #test;)
    }
}
