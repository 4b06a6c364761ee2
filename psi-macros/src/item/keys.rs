//! The keys by which a call finds the companion of a function in an `impl` block.

use super::hiding::has_inherent;
use super::implementation::last_name;
use super::{comparison, own_type};
use crate::emit::{self, Keys};
use crate::kept;
use crate::shape::{bare, referent, with_lifetime, with_pointers};
use crate::signature::{Signature, mentions};
use crate::sites;
use crate::survey::type_name;
use crate::syntax::generics;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Generics, Ident, ItemImpl, Path, Type, parse_quote};

/// The head of a block, with `f64` for the type parameters that are floats.
pub(super) struct Head<'a> {
    own: Type,
    of_trait: Option<Type>,
    /// The trait as it is written.
    path: Option<&'a Path>,
}

fn is_concrete(ty: &dyn ToTokens, signature: &Signature) -> bool {
    signature.kept.iter().flat_map(|kept| &kept.types).all(|name| !mentions(ty, name))
}

impl<'a> Head<'a> {
    pub(super) fn of(block: &'a ItemImpl, floats: &Generics) -> Self {
        let at_f64 = |ty: &Type| {
            let mut ty = own_type::in_type(ty, &block.self_ty);
            generics::at_f64(&mut ty, floats);
            with_lifetime(&ty, "'_")
        };
        let path = block.trait_.as_ref().map(|(path, _)| path);
        Self { own: at_f64(&block.self_ty), of_trait: path.map(|path| at_f64(&parse_quote!(#path))), path }
    }

    fn trait_name(&self) -> String {
        self.path.map(last_name).unwrap_or_default()
    }

    /// The name by which its function is looked up, if the block is of an operator, and the module of its trait in
    /// `core`.
    fn symbol(&self) -> Option<(String, TokenStream)> {
        let comparison = comparison::Kind::of(&self.trait_name()).map(|kind| (kind.key().to_owned(), quote!(cmp)));
        comparison.or_else(|| Some((kept::operator(&self.trait_name())?, quote!(ops))))
    }

    /// `receiver` says how a method takes `self`, and is `None` for an associated function. The type must have none
    /// of the `members` of its own.
    pub(super) fn keys(&self, signature: &Signature, receiver: Option<TokenStream>, members: &[Ident]) -> Keys {
        let (own, name, trait_name) = (&self.own, signature.name.unraw(), self.trait_name());
        let site = |ty: &Type| emit::spelled(ty, "'static");
        let (arguments, result, owner) = (signature.argument_sites(), site(&signature.output_type), site(own));
        let key = |name: String,
                   owner: &TokenStream,
                   arguments: &[TokenStream],
                   result: &TokenStream,
                   clauses: &TokenStream| {
            (name, quote!(), quote!(__psi::Key<#owner, (#(__psi::Site<#arguments>,)*), #result>), clauses.clone())
        };
        let (others, always) = (arguments.get(1..).unwrap_or_default(), quote!());
        let (is_method, receiver) = (receiver.is_some(), receiver.unwrap_or(quote!(Unprobed)));
        let mut keys = Keys { items: quote!(), receiver, keys: Vec::new(), is_of_trait: self.path.is_some() };
        // The method of an operator is called so seldom, and its name is so common, that it is left out.
        if let Some((symbol, module)) = self.symbol() {
            let (operands, result): (Vec<_>, _) = match comparison::Kind::of(&trait_name) {
                Some(kind) => {
                    (signature.arguments[1..].iter().map(|other| site(referent(&other.ty))).collect(), kind.result())
                }
                None => (others.to_vec(), if symbol.ends_with('=') { quote!(()) } else { result }),
            };
            keys.items = self.assert_is_of_core(signature, module, if trait_name == "Ord" { &[] } else { &operands });
            let mut applies = always;
            // The key of an order also serves `a.partial_cmp(b)` or `a.cmp(b)`, which an inherent method would take.
            if trait_name.ends_with("Ord") {
                let found = self.has_its_own(own, std::slice::from_ref(&signature.name), signature);
                keys.items.extend(quote!(const __HAS_ITS_OWN: bool = #found;));
                applies = quote!(for<'__x> __psi::Flag<__HAS_ITS_OWN>: __psi::Fails,);
            }
            keys.keys.push(key(symbol, &owner, &operands, &result, &applies));
            return keys;
        }
        // A conversion is also what `into` calls, unless its source has an `into` of its own.
        let converts = trait_name == "From" || trait_name == "Into";
        let (into, try_into) = ([format_ident!("into")], [format_ident!("try_into")]);
        let (source, members) = match signature.arguments.first() {
            Some(source) if converts => (referent(&source.ty), &into[..]),
            Some(source) if trait_name == "TryFrom" => (referent(&source.ty), &try_into[..]),
            _ => (own, members),
        };
        let mut applies = quote!();
        if !members.is_empty() {
            let found = self.has_its_own(source, members, signature);
            keys.items = quote!(const __HAS_ITS_OWN: bool = #found;);
            applies = quote!(for<'__x> __psi::Flag<__HAS_ITS_OWN>: __psi::Fails,);
        }
        if trait_name == "Into" {
            keys.keys.push(key("From::from".to_owned(), &result, &arguments, &result, &applies));
            keys.items.extend(self.assert_is_of_core(signature, quote!(convert), &[result]));
            return keys;
        }
        if trait_name == "TryFrom" && !arguments.is_empty() {
            keys.keys.push(key("TryInto::try_into".to_owned(), &arguments[0], &[], &result, &applies));
        }
        let mut clauses = quote!();
        if let Some(Type::Path(of_trait)) = &self.of_trait {
            let qualified = sites::qualified_name(of_trait.path.segments.last(), &signature.name);
            keys.keys.push(key(qualified, &owner, &arguments, &result, &applies));
            let is_hidden = match signature.kept {
                Some(_) => self.has_its_own(own, std::slice::from_ref(&signature.name), signature),
                None => {
                    let (import, differs) = (self.import(), self.differs_from_own(signature));
                    Self::with_constants(signature, quote!(#import __psi::is_hidden(|| #differs)))
                }
            };
            keys.items.extend(quote!(const __IS_HIDDEN: bool = #is_hidden;));
            let applies = (!converts).then_some(applies);
            clauses = quote!(#applies for<'__x> __psi::Flag<__IS_HIDDEN>: __psi::Fails);
        }
        keys.keys.push(key(format!("::{name}"), &owner, &arguments, &result, &clauses));
        // A method is looked up by the type behind its receiver's references.
        if is_method && !matches!(bare(own), Type::Reference(_)) {
            keys.keys.push(key(format!(".{name}"), &owner, others, &result, &clauses));
        }
        keys
    }

    /// A constant expression that says whether a type has an item of its own by one of these names. The compiler can
    /// be asked only about a concrete type, so for any other the module's inherent blocks are read.
    fn has_its_own(&self, ty: &Type, names: &[Ident], signature: &Signature) -> TokenStream {
        if is_concrete(ty, signature) {
            return Self::with_constants(signature, has_inherent(&emit::spelled(ty, "'static"), names));
        }
        let owner = type_name(ty).filter(|name| is_concrete(name, signature));
        names.iter().any(|name| signature.module.survey.has_inherent(owner, name)).into_token_stream()
    }

    /// For a trait's function on a generic type, a statement that panics if a block outside the module hides it.
    pub(super) fn check_of_hiding(&self, signature: &Signature) -> Option<TokenStream> {
        let is_called_by_name = self.path.is_some() && self.symbol().is_none() && self.trait_name() != "Into";
        let is_known = signature.module.survey.has_inherent(type_name(&self.own), &signature.name);
        if !is_called_by_name || is_known || is_concrete(&self.own, signature) {
            return None;
        }
        let (import, differs, name) = (self.import(), self.differs_from_own(signature), signature.name.to_string());
        Some(quote!({ #import __psi::require_not_hidden(__psi::is_hidden(|| #differs), #name); }))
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
        let of_core = format_ident!("{}", self.trait_name());
        let same = quote!(__psi::like(<#own as #of_trait>::#name, <#own as ::core::#module::#of_core<#(#arguments),*>>::#name););
        let (types, clauses) =
            signature.kept.as_ref().map(|kept| (&kept.types[..], kept.native_clauses())).unwrap_or_default();
        let same = Self::with_constants(signature, quote!(fn __is_of_core<#(#types),*>() where #clauses { #same }));
        quote!(const _: () = #same;)
    }

    fn import(&self) -> TokenStream {
        let mut import = self.path.cloned();
        import
            .iter_mut()
            .flat_map(|path| &mut path.segments)
            .for_each(|segment| segment.arguments = Default::default());
        quote!(use {#import as _, __psi::Differ as _};)
    }

    /// Code for `is_hidden`, whose type says whether `Type::name` is another function than the trait's. A call by that
    /// name then does not mean this one, and must not find its companion.
    fn differs_from_own(&self, signature: &Signature) -> TokenStream {
        let (Self { own, of_trait, .. }, name) = (self, &signature.name);
        let inputs = signature.arguments.iter().map(|argument| with_lifetime(&with_pointers(&argument.ty), "'_"));
        let output = with_lifetime(&signature.output_type, "'_");
        quote!({
            let __own = <#own as #of_trait>::#name;
            let _: #output = __own(#(__psi::shadow::any::<#inputs>()),*);
            __psi::Pair(__own, <#own>::#name).hidden()
        })
    }
}
