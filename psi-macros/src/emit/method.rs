//! The companion of a method, an operator, an associated function or a function that stays generic, and the keys by
//! which a call finds it.

use super::entry::Entry;
use super::{Form, anonymous, shape};
use crate::kept::KEPT_FUNCTION;
use crate::shape::Shape;
use crate::signature::Signature;
use crate::translate::Translation;
use proc_macro2::TokenStream;
use quote::quote;
use syn::ConstParam;

/// The calls that lead to a companion.
pub(crate) struct Keys {
    /// Items that the keys need.
    pub(crate) items: TokenStream,
    /// The `Receiver` of `psi-core` that says how it takes `self`.
    pub(crate) receiver: TokenStream,
    /// For each: the name, further generic parameters with their commas, the type of the key, and further clauses.
    pub(crate) keys: Vec<(String, TokenStream, TokenStream, TokenStream)>,
    /// Whether a bound may lead to it too.
    pub(crate) is_of_trait: bool,
}

/// The generics of a companion.
#[derive(Default)]
pub(super) struct Generics {
    types: Vec<syn::Ident>,
    constants: Vec<ConstParam>,
    /// Each with its comma.
    clauses: TokenStream,
}

impl Generics {
    fn of(signature: &Signature) -> Self {
        let kept = signature.kept.iter();
        let types = kept.clone().flat_map(|kept| kept.parameters().cloned()).collect();
        Self { types, constants: signature.constants.clone(), clauses: kept.map(|kept| kept.clauses()).collect() }
    }

    fn declared(&self) -> TokenStream {
        let constants = self.constants.iter().map(|ConstParam { ident, ty, .. }| quote!(const #ident: #ty));
        let types = &self.types;
        quote!(#(#types,)* #(#constants,)*)
    }

    fn applied_to(&self, name: &TokenStream) -> TokenStream {
        let names = self.types.iter().chain(self.constants.iter().map(|constant| &constant.ident));
        quote!(#name::<#(#names),*>)
    }
}

/// The struct of a companion, and the traits that make it that of a method with this kind of `receiver`.
pub(super) fn declare(name: &TokenStream, generics: &Generics, receiver: &TokenStream) -> TokenStream {
    let (declared, this, types) = (generics.declared(), generics.applied_to(name), &generics.types);
    let (marker, value) = match types.is_empty() {
        true => (quote!(), quote!()),
        false => (quote!((::core::marker::PhantomData<(#(#types,)*)>)), quote!((::core::marker::PhantomData))),
    };
    quote! {
        pub struct #name<#declared> #marker;

        impl<#declared> __psi::Companion for #this {
            const NEW: Self = Self #value;
        }

        impl<#declared> __psi::Method for #this {
            type Receiver = __psi::#receiver;
            type Pass = __psi::Pass;
        }
    }
}

pub(crate) fn method(translation: &Translation, keys: Keys) -> TokenStream {
    anonymous(&translation.options.krate, items(translation, keys))
}

fn items(translation: &Translation, Keys { items, receiver, keys, is_of_trait }: Keys) -> TokenStream {
    let generics = Generics::of(&translation.signature);
    let (declared, this, clauses) = (generics.declared(), generics.applied_to(&quote!(__Method)), &generics.clauses);
    let functions = translation
        .forms(Entry::Method)
        .flat_map(|form| [translation.body(form), translation.callee(form, Entry::Method)]);
    let keys = keys.into_iter().map(|(name, others, key, own_clauses)| {
        quote! {
            #[diagnostic::do_not_recommend]
            impl<#others #declared> __psi::HasMethod<{ __psi::name(#name) }, #this> for #key where #clauses #own_clauses {}
        }
    });
    let declaration = declare(&quote!(__Method), &generics, &receiver);
    let through_bounds = is_of_trait.then(|| trait_method(translation, &generics));
    quote! {
        #items

        #declaration

        impl<#declared> #this where #clauses {
            #(#functions)*
        }

        #through_bounds

        #(#keys)*
    }
}

/// The `TraitMethod` of a companion, if its arguments are values of which it changes at most the first.
fn trait_method(translation: &Translation, generics: &Generics) -> Option<TokenStream> {
    let (Signature { arguments, output, kept, .. }, number) = (&translation.signature, Form::Generic.number());
    let is_value = |(k, argument): (usize, &crate::signature::Argument)| {
        !matches!(argument.shape, Shape::Slice(_) | Shape::List(_) | Shape::Function(..))
            && (!argument.changed || translation.is_receiver(k))
    };
    arguments.iter().enumerate().all(is_value).then_some(())?;
    let (inputs, output) =
        (arguments.iter().map(|argument| shape::lifted(&argument.shape, &number)), shape::lifted(output, &number));
    let (inputs, positions) = (quote!((#(#inputs,)*)), (0..arguments.len()).map(syn::Index::from));
    let receiver = if translation.is_receiver(0) { quote!(&mut __arguments.0) } else { quote!(()) };
    let (declared, this, clauses) = (generics.declared(), generics.applied_to(&quote!(__Method)), &generics.clauses);
    let (path, on_numbers) = (Form::Generic.path(), kept.as_ref().map(|kept| kept.clauses_on_numbers()));
    Some(quote! {
        impl<__A: __psi::Number, #declared> __psi::TraitMethod<__A, #inputs, #output> for #this where #clauses #on_numbers {
            #[inline(always)]
            fn __psi_run(__arguments: &mut #inputs, #path) -> #output {
                let __values = *__arguments;
                let __sources = (#(__psi::Source::Lifted(&__values.#positions),)*);
                <Self as __psi::Companion>::NEW.__psi_method(__psi::Caller::<__A>::NEW, #receiver, __sources, __path)
            }
        }
    })
}

/// The key of a free function that stays generic.
fn key_of_function(signature: &Signature) -> TokenStream {
    let (name, arguments, result) =
        (&signature.name, signature.argument_sites(), super::spelled(&signature.output_type, "'static"));
    quote!(__psi::Key<#name, (#(__psi::Site<#arguments>,)*), #result>)
}

/// The companion of a free function that stays generic, and the entry of its struct. Callers in the same annotated
/// module look the companion up, and so still compile if a bound has none. Any other takes that entry.
pub(super) fn kept_function(translation: &Translation) -> (TokenStream, TokenStream) {
    let keys = vec![(KEPT_FUNCTION.to_owned(), quote!(), key_of_function(&translation.signature), quote!())];
    let companion = items(translation, Keys { items: quote!(), receiver: quote!(Unprobed), keys, is_of_trait: false });
    let this = Generics::of(&translation.signature).applied_to(&quote!(__Method));
    let caller = quote!(__psi::Caller::of(::core::any::type_name_of_val(&__function)));
    let run = quote!(<#this as __psi::Companion>::NEW.__psi_method(#caller, (), __arguments, __path));
    (companion, kept_entry(translation, run))
}

/// An entry that only calls that of the struct.
pub(super) fn forwarding_entry(translation: &Translation) -> TokenStream {
    let name = &translation.signature.name;
    kept_entry(translation, quote!(#name::__psi_call(__caller, __function, __arguments, __path)))
}

fn kept_entry(translation: &Translation, body: TokenStream) -> TokenStream {
    let (generics, form) = (Generics::of(&translation.signature), Form::Generic);
    let ((callbacks, function), (inputs, output)) = (translation.generic_function(), translation.entry_types(form));
    let (declared, clauses) = (generics.declared(), &generics.clauses);
    let (caller, path, on_numbers) = (form.caller(), form.path(), translation.clause(form));
    quote! {
        #[doc(hidden)]
        #[inline(always)]
        pub fn __psi_call<__A: __psi::Number, #(#callbacks,)* #declared>(
            __caller: #caller,
            __function: #function,
            __arguments: #inputs,
            #path,
        ) -> #output #on_numbers #clauses {
            #body
        }
    }
}
