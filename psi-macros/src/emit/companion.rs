//! The struct that has the function's name, and its public methods.

use super::entry::Entry;
use super::shape::{self, Count};
use super::{Form, anonymous};
use crate::options::Options;
use crate::shape::{Shape, with_lifetime};
use crate::signature::{Argument, Signature};
use crate::translate::Translation;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Pat;
use syn::ext::IdentExt;

pub(super) struct Companion<'a> {
    pub(super) translation: &'a Translation,
    pub(super) signature: &'a Signature,
    pub(super) options: &'a Options,
    pub(super) unknowns: Count,
    pub(super) outputs: Count,
}

/// The field that holds argument number `k`.
pub(super) fn field(k: usize) -> Ident {
    format_ident!("arg{k}")
}

/// The name that a pattern gives to the whole argument.
fn own_name(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(name) => Some(&name.ident),
        Pat::Reference(inner) => own_name(&inner.pat),
        _ => None,
    }
}

/// What messages and pictures call argument number `k`.
pub(super) fn label(k: usize, pattern: &Pat) -> String {
    own_name(pattern).map_or_else(|| format_ident!("arg{k}"), IdentExt::unraw).to_string()
}

/// The name of argument number `k` in a public method.
fn name(k: usize, argument: &Argument) -> Ident {
    own_name(&argument.pattern).cloned().unwrap_or_else(|| format_ident!("__arg{k}"))
}

pub(crate) fn companion(translation: &Translation) -> TokenStream {
    let Translation { signature, options, .. } = translation;
    let unknowns = signature.arguments.iter().filter(|argument| !argument.parameter).map(|argument| &argument.shape);
    let (unknowns, outputs) = (shape::count(unknowns), shape::count([&signature.output]));
    let companion = Companion { translation, signature, options, unknowns, outputs };
    let own = if signature.is_invertible() { companion.emit() } else { companion.emit_callee() };
    let in_module = companion.is_hidden_by_its_module().then(|| companion.entries_of_module());
    quote!(#own #in_module)
}

impl Companion<'_> {
    pub(super) fn arguments(&self, parameter: bool) -> impl Iterator<Item = (usize, &Argument)> {
        self.signature.arguments.iter().enumerate().filter(move |(_, argument)| argument.parameter == parameter)
    }

    /// A `const fn` cannot turn an interval argument into its ends, so there the struct keeps it as it is.
    fn type_parameter(&self, k: usize, argument: &Argument) -> Option<Ident> {
        (self.options.constant && matches!(argument.shape, Shape::Real)).then(|| format_ident!("__P{k}"))
    }

    fn type_parameters(&self) -> Vec<Ident> {
        self.arguments(true).filter_map(|(k, argument)| self.type_parameter(k, argument)).collect()
    }

    /// The generic argument for the parameters that are references, with its comma.
    fn lifetime(&self) -> Option<TokenStream> {
        let borrows = |argument: &Argument| {
            argument.borrowed && argument.is_source()
                || with_lifetime(&argument.ty, "'__a").to_token_stream().to_string().contains("'__a")
                    && !argument.shape.is_scalar()
        };
        self.arguments(true).any(|(_, argument)| borrows(argument)).then(|| quote!('__a,))
    }

    fn interval_bound(&self) -> TokenStream {
        let krate = &self.options.krate;
        quote!(#krate::IntoInterval + ::core::clone::Clone + ::core::marker::Send + ::core::marker::Sync)
    }

    /// The body and its entries, and the constant that finds cycles.
    fn hidden(&self) -> TokenStream {
        let translation = self.translation;
        let forms = translation.forms(Entry::Function);
        let functions = forms.flat_map(|form| [translation.body(form), translation.callee(form, Entry::Function)]);
        functions.chain([translation.constants()]).chain(translation.instance()).collect()
    }

    /// Whether it has the name of its module, and the module above imports it. There that name is taken among types.
    fn is_hidden_by_its_module(&self) -> bool {
        let Signature { name, module, .. } = self.signature;
        module.is_namesake_imported && module.path.last() == Some(name)
    }

    /// The name under which the struct is declared, and any import that gives it the function's. No `use` from outside
    /// sees that import, and so none clashes with the module.
    fn declared_name(&self) -> (Ident, Option<TokenStream>) {
        let name = &self.signature.name;
        if !self.is_hidden_by_its_module() {
            return (name.clone(), None);
        }
        let declared = format_ident!("__psi_own_{}", name);
        (declared.clone(), Some(quote!(use self::#declared as #name;)))
    }

    /// The entries again, as items of the module that hides the struct, where a call then finds them.
    fn entries_of_module(&self) -> TokenStream {
        let translation = self.translation;
        let name = &self.signature.name;
        let entries = match self.signature.kept {
            Some(_) => quote! {
                #[doc(hidden)]
                pub const __PSI_OWNER: __psi::Site<#name> = __psi::Site::NEW;
            },
            None => translation.forms(Entry::Function).map(|form| translation.callee(form, Entry::Function)).collect(),
        };
        let entries = [entries]
            .into_iter()
            .chain(self.signature.kept.as_ref().map(|_| super::method::forwarding_entry(translation)));
        let pin = translation.instance().unwrap_or(quote!(
            #[doc(hidden)]
            pub fn __psi_at_f64(_: impl ::core::marker::Sized) {}
        ));
        let items: syn::File =
            syn::parse2(entries.chain([translation.constants(), pin]).collect()).expect("these are items");
        let items = items.items.iter().map(
            |item| quote!(#[allow(unused, private_interfaces, unreachable_pub, clippy::all, clippy::pedantic)] #item),
        );
        super::outside(items.collect(), &self.options.krate)
    }

    /// The struct of a function that can only be called from another. Its public methods explain that.
    fn emit_callee(&self) -> TokenStream {
        let Signature { name, visibility, attributes, kept, .. } = self.signature;
        let (companion, hidden) = match kept {
            Some(_) => {
                let (companion, entry) = super::method::kept_function(self.translation);
                (companion, [entry, self.translation.constants()].into_iter().collect())
            }
            None => (quote!(), self.hidden()),
        };
        let (declared, import) = self.declared_name();
        let stubs = [("function", 0), ("within", 1), ("range", 2)].into_iter();
        let counts = [("with", self.arguments(true).count().max(1)), ("enclose", self.arguments(false).count())];
        let stubs = stubs.chain(counts).map(|(stub, count)| {
            let (stub, inputs) = (format_ident!("{stub}"), vec![quote!(_: impl ::core::marker::Sized); count]);
            quote!(pub fn #stub<__T>(#(#inputs),*) -> __T where for<'__x> Self: __psi::Invertible { ::core::unreachable!() })
        });
        let items = anonymous(
            &self.options.krate,
            quote!(#companion impl #name { #hidden #(#stubs)* } #name::RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP),
        );
        quote! {
            #(#attributes)*
            #[doc(hidden)]
            #[allow(non_camel_case_types, dead_code)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #visibility struct #declared {}
            #import

            #items
        }
    }

    /// `Clone`, `Copy` and `Debug`, as an attribute or as impls. A parameter of the user's type may lack any of them,
    /// and a bound with `for` is checked only where it is used.
    fn traits(&self, fields: &[(Ident, TokenStream)]) -> (TokenStream, TokenStream) {
        if self.arguments(true).all(|(_, argument)| argument.shape.is_primitive()) {
            return (quote!(#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]), quote!());
        }
        let (name, lifetime, types) = (&self.signature.name, self.lifetime(), self.type_parameters());
        let (names, kept): (Vec<_>, Vec<_>) = fields.iter().cloned().unzip();
        let head = |bound: TokenStream| quote!(impl<#lifetime #(#types),*> #bound for #name<#lifetime #(#types),*> where #(for<'__x> #kept: #bound),*);
        let [clone, copy, debug] =
            [quote!(::core::clone::Clone), quote!(::core::marker::Copy), quote!(::core::fmt::Debug)].map(head);
        let (text, labels) = (name.unraw().to_string(), names.iter().map(Ident::to_string));
        let impls = quote! {
            #clone {
                fn clone(&self) -> Self {
                    Self { #(#names: ::core::clone::Clone::clone(&self.#names)),* }
                }
            }
            #copy {}
            #debug {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __f.debug_struct(#text) #(.field(#labels, &self.#names))* .finish()
                }
            }
        };
        (quote!(), impls)
    }

    fn emit(&self) -> TokenStream {
        let Signature { name, visibility, attributes, .. } = self.signature;
        let Self { translation, unknowns, outputs, options: Options { krate, constant }, .. } = self;
        let (lifetime, types, bound) = (self.lifetime(), self.type_parameters(), self.interval_bound());
        let const_form = if translation.needs_tracking() { Form::Const } else { Form::PlainConst };
        let constant = *constant && translation.const_refusal.is_none();
        let plain_body = (constant && const_form != Form::Const).then(|| translation.body(const_form));
        let const_entry = constant.then(|| self.flat(const_form)).into_iter();
        let (hidden, function_items) = (self.hidden(), self.function_items());
        let ((fields, constructor), methods) = (self.fields_and_constructor(), self.methods());
        let (derive, traits) = self.traits(&fields);
        let (fields, kept): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        let outside = kept.iter().map(|ty| super::outside(ty.clone(), krate));
        let shareable = derive.is_empty().then(|| quote!(where #(for<'__x> #kept: ::core::marker::Sync),*));
        let doc = format!("The inclusion function of [`{}()`].", name.unraw());
        let items = quote! {
            #traits

            impl<#lifetime> #name<#lifetime> {
                #constructor
                #hidden
                #plain_body
                #(#[doc(hidden)] #[inline] pub #const_entry)*
            }

            impl<#lifetime #(#types: #bound),*> #name<#lifetime #(#types),*> #shareable {
                #methods
            }

            impl<#lifetime #(#types: #bound),*> __psi::Function<#unknowns, #outputs> for #name<#lifetime #(#types),*> #shareable {
                #function_items
            }

            #name::RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP
        };
        let (items, (declared, import)) = (anonymous(krate, items), self.declared_name());
        quote! {
            #(#attributes)*
            #[doc = #doc]
            #[allow(non_camel_case_types, dead_code, mismatched_lifetime_syntaxes)]
            #derive
            #visibility struct #declared<#lifetime #(#types = f64),*> { #(#fields: #outside),* }
            #import

            #items
        }
    }

    fn fields_and_constructor(&self) -> (Vec<(Ident, TokenStream)>, TokenStream) {
        let (function, krate) = (&self.signature.name, &self.options.krate);
        let (mut fields, mut inputs, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (k, argument) in self.arguments(true) {
            let (field, name) = (field(k), name(k, argument));
            let written = shape::native(&argument.shape, if self.lifetime().is_some() { "'__a" } else { "'static" });
            let (input, kept, value) = match (self.type_parameter(k, argument), &argument.shape) {
                (Some(ty), _) => (quote!(#ty), quote!(#ty), quote!(#name)),
                (None, Shape::Real) => (
                    quote!(impl #krate::IntoInterval),
                    quote!(#krate::__private::Given),
                    quote!(__psi::Given::new(#name)),
                ),
                (None, Shape::Single) if !self.options.constant => (
                    quote!(impl __psi::SingleOrInterval),
                    quote!(#krate::__private::Given),
                    quote!(__psi::SingleOrInterval::given(#name)),
                ),
                (None, Shape::Inferred) => {
                    (quote!(impl ::core::marker::Sized), quote!(()), quote!(::core::mem::forget(#name)))
                }
                _ if argument.borrowed && argument.is_source() => {
                    (quote!(&'__a #written), quote!(&'__a #written), quote!(#name))
                }
                _ => (written.clone(), written, quote!(#name)),
            };
            inputs.push(quote!(#name: #input));
            values.push(quote!(#field: #value));
            fields.push((field, kept));
        }
        let (lifetime, types, bound) = (self.lifetime(), self.type_parameters(), self.interval_bound());
        let constness = self.options.constant.then(|| quote!(const));
        let constructor = if fields.is_empty() {
            quote! {
                /// The function as a value.
                #[inline]
                #[must_use]
                pub const fn function() -> Self {
                    Self {}
                }
            }
        } else {
            quote! {
                /// Binds the parameters. An `f64` parameter also takes an interval.
                #[inline]
                #[must_use]
                pub #constness fn with<#(#types: #bound),*>(#(#inputs),*) -> #function<#lifetime #(#types),*> {
                    #function { #(#values),* }
                }
            }
        };
        (fields, constructor)
    }

    /// Associated functions if there is no parameter, and otherwise methods.
    fn methods(&self) -> TokenStream {
        let Self { unknowns, outputs, options: Options { krate, .. }, .. } = self;
        let (receiver, this) = match self.arguments(true).next() {
            Some(_) => (quote!(&self,), quote!(self)),
            None => (quote!(), quote!(&Self {})),
        };
        let (mut names, mut inputs, mut conversions) = (Vec::new(), Vec::new(), Vec::new());
        for (k, argument) in self.arguments(false) {
            let name = name(k, argument);
            let count = shape::count([&argument.shape]);
            let (bound, convert) = match &argument.shape {
                shape if shape.is_scalar() => (quote!(IntoInterval), quote!(Ends::ends)),
                _ => (quote!(IntoBox<#count>), quote!(Sides::<#count>::sides)),
            };
            inputs.push(quote!(#name: impl #krate::#bound));
            conversions.push(quote!(let #name = __psi::#convert(#name);));
            names.push(name);
        }
        // The sides of any other argument have become one array.
        let is_as_written = |argument: &Argument| !argument.is_source();
        let shapes = self
            .arguments(false)
            .map(|(_, argument)| if is_as_written(argument) { &argument.shape } else { &Shape::Opaque });
        let ends = shape::flatten(shapes.zip(names.iter().map(|name| quote!(#name))));
        let result = shape::unflatten(&self.signature.output, &quote!(__flat), &mut Count::default());
        let evaluation = |head: TokenStream, number: TokenStream, run: TokenStream| {
            let output = shape::presented(&self.signature.output, &number);
            quote! {
                ///
                /// # Panics
                /// If an argument or a parameter is NaN or reversed.
                #[inline]
                #[must_use]
                #[track_caller]
                pub fn #head(#receiver #(#inputs),*) -> #output {
                    #(#conversions)*
                    let __flat: [#number; #outputs] = __psi::#run(#this, #ends);
                    #result
                }
            }
        };
        let a4 = evaluation(quote!(a4), quote!(#krate::A4), quote!(eval));
        let eval = evaluation(quote!(eval<__T: #krate::Algebra>), quote!(__T), quote!(eval));
        let enclose = evaluation(quote!(enclose), quote!(#krate::Interval), quote!(enclose));
        quote! {
            /// Evaluates the function on a box, in the algebra A4.
            #a4

            /// Evaluates the function on a box, in any algebra. `Interval` gives the natural form.
            #eval

            /// Encloses the function on a box, as tightly as can be done without splitting it.
            #enclose

            /// The least and the greatest value of each output on a box, each to within a tolerance.
            ///
            /// # Errors
            /// If the box, the tolerance or a parameter is not valid.
            #[inline]
            pub fn range(
                #receiver
                __domain: impl #krate::IntoBox<#unknowns>,
                __tolerance: f64,
            ) -> ::core::result::Result<[#krate::Range<#unknowns>; #outputs], #krate::Error> {
                __psi::range(#this, __psi::Sides::sides(__domain), __tolerance)
            }

            /// The set of points where the function is defined and lies in the target.
            #[inline]
            #[must_use]
            pub fn within(#receiver __target: impl #krate::IntoTarget<#outputs>) -> #krate::Within<Self, #unknowns, #outputs>
            where
                for<'__x> Self: ::core::clone::Clone,
            {
                __psi::within(::core::clone::Clone::clone(#this), __target)
            }
        }
    }
}
