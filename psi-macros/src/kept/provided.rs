//! The methods, operators and conversions that a function's bounds provide.
//!
//! A function cannot be called unless each has a companion, so only those are listed that some generic code in the
//! module may use. That test is the same for every function, and so one can pass its parameters on to another.

use crate::accessor;
use crate::emit::spelled;
use crate::item::own_type::in_type;
use crate::methods::find;
use crate::shape::{bare, is_integer, referent};
use crate::signature::mentions;
use crate::sites::qualified_name;
use crate::survey::{Bound, Module};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{FnArg, GenericArgument, Ident, PathArguments, ReceiverKind, ReturnType, TraitItem, Type, parse_quote};

/// The operators that a user may implement: each trait, and the name by which a use of it is looked up.
const OPERATORS: [(&str, &str); 6] =
    [("Add", "+"), ("Sub", "-"), ("Mul", "*"), ("Div", "/"), ("Rem", "%"), ("Neg", "neg")];

/// The name of the operator that the trait of this name is for, such as `+` or `+=`.
pub(crate) fn operator(of_trait: &str) -> Option<String> {
    let (name, assigns) = of_trait.strip_suffix("Assign").map_or((of_trait, ""), |name| (name, "="));
    OPERATORS.iter().find(|(known, _)| *known == name).map(|(_, symbol)| format!("{symbol}{assigns}"))
}

#[derive(Clone)]
pub(crate) struct Provided {
    /// The type parameter that is its companion.
    pub(super) companion: Ident,
    /// The name and the key of each way to call it. The companion is inferred from the first.
    keys: Vec<(String, TokenStream)>,
    /// The types of its arguments and of its result, as its companion sees them.
    inputs: Vec<Type>,
    output: Type,
    /// The `Receiver` of `psi-core` that says how it takes `self`.
    receiver: TokenStream,
}

impl Provided {
    fn new(keys: Vec<(String, TokenStream)>, inputs: Vec<Type>, output: Type) -> Self {
        Self { companion: format_ident!("__C"), keys, inputs, output, receiver: quote!(Unprobed) }
    }

    /// The tuple of its arguments, less their references, and its result.
    fn types(&self) -> (TokenStream, TokenStream) {
        let inputs = self.inputs.iter().map(|input| spelled(referent(input), "'static"));
        (quote!((#(#inputs,)*)), spelled(&self.output, "'static"))
    }

    /// The clause from which the compiler infers its companion.
    pub(super) fn is_found(&self) -> TokenStream {
        let ((name, key), companion) = (&self.keys[0], &self.companion);
        quote!(#key: __psi::HasMethod<{ __psi::name(#name) }, #companion>)
    }

    /// The clause that lets a body call it on this type of `number`.
    pub(super) fn runs_on(&self, number: &TokenStream) -> TokenStream {
        let (companion, (inputs, output)) = (&self.companion, self.types());
        quote!(#companion: __psi::TraitMethod<#number, __psi::In<#inputs, #number>, __psi::In<#output, #number>>)
    }

    /// The site of this companion if a call by that `name` turns out to have its `key`, and else the site `found`.
    pub(crate) fn preferred(&self, name: &str, key: &TokenStream, found: TokenStream) -> TokenStream {
        let Some((_, own)) = self.keys.iter().find(|(known, _)| known == name) else { return found };
        let (Self { companion, receiver, .. }, (inputs, output)) = (self, self.types());
        let bound = quote!(__psi::ThroughBound<#companion, __psi::#receiver, #inputs, #output>);
        quote!(__psi::Compare(#key, __psi::Site::<#own>::NEW).prefer(#found, __psi::Site::<#bound>::NEW))
    }
}

fn key(name: impl Into<String>, owner: &Type, arguments: &[Type], result: &Type) -> (String, TokenStream) {
    let (owner, result) = (spelled(owner, "'static"), spelled(result, "'static"));
    let arguments = arguments.iter().map(|argument| spelled(argument, "'static"));
    (name.into(), quote!(__psi::Key<#owner, (#(__psi::Site<#arguments>,)*), #result>))
}

/// What these bounds and their supertraits provide. `kept` are the type parameters.
pub(super) fn all(bounds: &[Bound], kept: &[Ident], module: &Module) -> Vec<Provided> {
    let mut list = List { kept, module, methods: Vec::new(), seen: Vec::new() };
    bounds.iter().for_each(|bound| list.add(&bound.ty, bound.last()));
    list.methods.iter_mut().enumerate().for_each(|(k, method)| method.companion = format_ident!("__C{k}"));
    list.methods
}

struct List<'a> {
    kept: &'a [Ident],
    module: &'a Module,
    methods: Vec<Provided>,
    /// The text of the first key of each. A key that came twice would have two companions.
    seen: Vec<String>,
}

impl List<'_> {
    fn push(&mut self, method: Provided) {
        let text = format!("{} {}", method.keys[0].0, method.keys[0].1);
        let types = || method.inputs.iter().chain([&method.output]);
        if !self.seen.contains(&text) && types().all(|ty| self.is_lifted(ty)) {
            self.seen.push(text);
            self.methods.push(method);
        }
    }

    /// Whether a type is sure to have a lifted counterpart. A clause about any other would not compile.
    fn is_lifted(&self, ty: &Type) -> bool {
        match referent(ty) {
            Type::Tuple(tuple) => tuple.elems.iter().all(|field| self.is_lifted(field)),
            Type::Array(array) => self.is_lifted(&array.elem),
            Type::Path(syn::TypePath { qself: None, path, .. }) => path.segments.last().is_some_and(|last| {
                if let Some(aliased) =
                    self.module.survey.alias_named(&last.ident).filter(|aliased| !mentions(aliased, &last.ident))
                {
                    return self.is_lifted(aliased);
                }
                let is_wrapper = find("Option Result Vec", &last.ident.to_string()).is_some();
                let held = type_arguments(last).take(if is_wrapper { 1 } else { usize::MAX });
                let is_parameter = path.segments.len() == 1 && self.kept.contains(&last.ident);
                let is_known =
                    is_wrapper || is_parameter || is_primitive(&last.ident) || self.module.survey.has_type(&last.ident);
                is_known && held.into_iter().all(|argument| self.is_lifted(argument))
            }),
            _ => false,
        }
    }

    fn add(&mut self, own: &Type, of_trait: &syn::PathSegment) {
        let (name, survey) = (of_trait.ident.to_string(), &self.module.survey);
        let other = type_arguments(of_trait).next().map_or(own.clone(), |other| in_type(other, own));
        let is_used = |marks: &str| marks.split(' ').any(|mark| survey.generic_code_mentions(mark));
        let (both, flag) = (vec![own.clone(), other.clone()], parse_quote!(bool));
        match name.as_str() {
            _ if let Some((declared, path)) = survey.trait_named(&of_trait.ident) => {
                self.add_declared(own, declared, path)
            }
            "From" => self.add_conversion(&other, own),
            "Into" => self.add_conversion(own, &other),
            "PartialEq" | "Eq" if is_used("=") => {
                self.push(Provided::new(vec![key("==", own, &both[1..], &flag)], both, flag))
            }
            "PartialOrd" | "Ord" if is_used("< >") => {
                self.push(Provided::new(vec![key("<", own, &both[1..], &flag)], both, parse_quote!((f64, f64))));
            }
            _ => match (operator(&name), stated_output(of_trait).map(|output| in_type(output, own))) {
                // The companion of `a += b` gives the new value of `a`.
                (Some(symbol), _) if symbol.ends_with('=') => {
                    self.push(Provided::new(vec![key(symbol, own, &both[1..], &parse_quote!(()))], both, own.clone()));
                }
                (Some(symbol), Some(output)) => {
                    let inputs = both[..if symbol == "neg" { 1 } else { 2 }].to_vec();
                    self.push(Provided::new(vec![key(symbol, own, &inputs[1..], &output)], inputs, output));
                }
                _ => {}
            },
        }
    }

    fn add_conversion(&mut self, source: &Type, target: &Type) {
        let inputs = vec![source.clone()];
        let has_its_own = self.module.survey.has_inherent(None, &format_ident!("from"));
        let names = ["From::from", "::from"].into_iter().take(if has_its_own { 1 } else { 2 });
        self.push(Provided::new(
            names.map(|name| key(name, target, &inputs, target)).collect(),
            inputs,
            target.clone(),
        ));
    }

    /// A trait that the module at `path` declares.
    fn add_declared(&mut self, own: &Type, declared: &syn::ItemTrait, path: &[Ident]) {
        if !declared.generics.params.is_empty() {
            return;
        }
        for supertrait in &declared.supertraits {
            if let syn::TypeParamBound::Trait(bound) = supertrait
                && let Some(last) = bound.path.segments.last().filter(|last| last.ident != declared.ident)
                && let Some(last) = self.respelled_trait(last, path)
            {
                self.add(own, &last);
            }
        }
        for item in &declared.items {
            if let TraitItem::Fn(function) = item
                && self.module.survey.generic_code_mentions(&function.sig.ident.to_string())
                && let Some(method) = self.method(own, &declared.ident, &function.sig, path)
            {
                self.push(method);
            }
        }
    }

    /// A trait that the module at `path` has written, with its arguments as this one can.
    fn respelled_trait(&self, of_trait: &syn::PathSegment, path: &[Ident]) -> Option<syn::PathSegment> {
        let mut of_trait = of_trait.clone();
        if let PathArguments::AngleBracketed(list) = &mut of_trait.arguments {
            for argument in &mut list.args {
                if let GenericArgument::Type(ty) | GenericArgument::AssocType(syn::AssocType { ty, .. }) = argument {
                    *ty = self.module.respelled(ty, path)?;
                }
            }
        }
        Some(of_trait)
    }

    /// `None` if it is generic, or changes any argument but `self`.
    fn method(&self, own: &Type, of_trait: &Ident, signature: &syn::Signature, path: &[Ident]) -> Option<Provided> {
        let spell = |ty: &Type| {
            self.module
                .respelled(ty, path)
                .filter(|ty| !mentions(ty, &format_ident!("mut")))
                .map(|ty| in_type(&ty, own))
        };
        let (mut inputs, mut receiver) = (Vec::new(), quote!(Unprobed));
        for input in &signature.inputs {
            let (ty, how) = match input {
                FnArg::Typed(typed) => (spell(&typed.ty)?, receiver),
                FnArg::Receiver(this) => match &this.kind {
                    ReceiverKind::Reference(_, _, Some(_)) => (parse_quote!(&mut #own), quote!(Changing)),
                    ReceiverKind::Reference(..) => (parse_quote!(&#own), quote!(Borrowing)),
                    ReceiverKind::Typed(..) => return None,
                    _ => (own.clone(), quote!(Taking)),
                },
            };
            receiver = how;
            inputs.push(ty);
        }
        let part = accessor::part(signature).filter(|_| self.module.survey.is_accessor(&signature.ident));
        let output =
            if let ReturnType::Type(_, ty) = &signature.output { spell(part.unwrap_or(ty))? } else { parse_quote!(()) };
        let result = if part.is_some() { parse_quote!(&mut #output) } else { output.clone() };
        let name = signature.ident.unraw();
        let mut keys = vec![key(qualified_name(Some(&of_trait.clone().into()), &name), own, &inputs, &result)];
        // A type parameter has no function of its own that could hide the trait's.
        if matches!(bare(own), Type::Path(path) if self.kept.iter().any(|kept| path.path.is_ident(kept))) {
            keys.push(key(format!("::{name}"), own, &inputs, &result));
            keys.extend(signature.receiver().map(|_| key(format!(".{name}"), own, &inputs[1..], &result)));
        }
        if part.is_some() {
            keys.iter_mut().for_each(|(name, _)| name.push_str(accessor::MARK));
            inputs.push(parse_quote!(Option<#output>));
        }
        (!crate::translate::is_generic(signature)).then(|| Provided { receiver, ..Provided::new(keys, inputs, output) })
    }
}

fn type_arguments(segment: &syn::PathSegment) -> impl Iterator<Item = &Type> {
    arguments(segment).filter_map(|argument| if let GenericArgument::Type(ty) = argument { Some(ty) } else { None })
}

fn arguments(segment: &syn::PathSegment) -> impl Iterator<Item = &GenericArgument> {
    let list = if let PathArguments::AngleBracketed(list) = &segment.arguments { Some(&list.args) } else { None };
    list.into_iter().flatten()
}

/// The `V` of `Add<U, Output = V>`.
fn stated_output(of_trait: &syn::PathSegment) -> Option<&Type> {
    arguments(of_trait).find_map(|argument| match argument {
        GenericArgument::AssocType(stated) if stated.ident == "Output" => Some(&stated.ty),
        _ => None,
    })
}

fn is_primitive(name: &Ident) -> bool {
    is_integer(name) || find("bool f32 f64 str", &name.to_string()).is_some()
}
