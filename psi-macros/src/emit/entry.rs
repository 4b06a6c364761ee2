//! The hidden functions: the body, and the ways in for other functions.

use super::{Form, call, control, lift, shape};
use crate::model::{Code, located};
use crate::shape::{Shape, with_lifetime, with_pointers};
use crate::signature::{Argument, Reporting};
use crate::translate::{Definition, MISTYPED, Translation};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

fn source(argument: &Argument, form: Form) -> TokenStream {
    let (data, lifted) = (shape::native(&argument.shape, "'_"), shape::lifted(&argument.shape, &form.number()));
    quote!(__psi::Source<'_, #data, #lifted>)
}

/// A body that fails the build with this error, if it is ever compiled for a number type.
fn deferred(error: &syn::Error, form: Form) -> TokenStream {
    let (number, message) = (form.number(), error.to_string());
    quote_spanned! {located(error.span())=>
        const { ::core::assert!(::core::mem::size_of::<#number>() == 0, "{}", #message) };
        ::core::unreachable!()
    }
}

/// How an entry is called.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entry {
    /// On the function's struct, with the function itself.
    Function,
    /// On a companion, with the receiver if that may be changed.
    Method,
}

impl Translation {
    /// The forms that it has. One that a module has taken, or a method, has a `const` one if only to explain itself.
    pub(super) fn forms(&self, entry: Entry) -> impl Iterator<Item = Form> {
        let has_const =
            self.options.constant || entry == Entry::Method || self.signature.reporting == Reporting::WhenNeeded;
        [Form::Generic, Form::Const].into_iter().take(1 + usize::from(has_const))
    }

    fn is_stub(&self, form: Form) -> bool {
        form != Form::Generic && self.const_refusal.is_some()
    }

    /// The generic parameters of the body and the entries. Those of a method are its companion's.
    fn own_constants(&self) -> &[syn::ConstParam] {
        if self.signature.has_companion() { &[] } else { &self.signature.constants }
    }

    /// The `where` clause of the body and the entries.
    pub(super) fn clause(&self, form: Form) -> Option<TokenStream> {
        let clauses = self.signature.kept.as_ref().filter(|_| form == Form::Generic)?.clauses_on_numbers();
        Some(quote!(where #clauses))
    }

    /// Whether the compiler is sure to find any cycle of calls through it. It cannot name a callee that the body
    /// declares.
    fn has_checked_calls(&self) -> bool {
        self.signature.reporting == Reporting::AtOnce && self.local_items.is_empty()
    }

    fn is_recursive(&self) -> bool {
        matches!(&self.definition, Definition::Sound(body) if body.model.recursion.is_some())
    }

    fn lifted(&self, shape: &Shape, form: Form) -> TokenStream {
        match shape {
            Shape::Function(..) if form != Form::Generic => quote!(impl ::core::marker::Copy),
            _ => shape::lifted(shape, &form.number()),
        }
    }

    /// The rewritten body, with the function's own arguments and result. The new values of its `&mut` arguments
    /// follow that result.
    pub(super) fn body(&self, form: Form) -> TokenStream {
        let (mut names, arguments) = (vec![quote!(_); self.signature.arguments.len()], &self.signature.arguments);
        let body = match &self.definition {
            _ if self.is_stub(form) => return quote!(),
            Definition::Sound(body) => {
                names = body.model.inputs.iter().map(|input| quote!(#input)).collect();
                // The probes need compiling only once, but each body needs its types.
                let checked_copy =
                    (form == Form::Generic || body.checked_copy.shares_types).then_some(&body.checked_copy.statements);
                let (checks, statements) =
                    (&self.checks, control::body(&body.model, &body.flow, form, self.signature.reporting));
                let local_items = &self.local_items;
                quote!(#local_items #checks #checked_copy #statements)
            }
            Definition::Rejected => quote!(::core::unreachable!()),
            Definition::Deferred(error) => deferred(error, form),
            // This is evaluated only if the compiler finds no fault of its own.
            Definition::Mistyped(span) => quote_spanned! {located(*span)=>
                const { ::core::panic!("{}", #MISTYPED) }
            },
        };
        let types = arguments.iter().map(|argument| {
            if argument.is_source() { source(argument, form) } else { self.lifted(&argument.shape, form) }
        });
        let (function, path) = (form.function(form.body(), form.body(), self.own_constants()), form.path());
        let inline = form.choose(quote!(#[inline(always)]), quote!(#[inline]));
        let changed = arguments.iter().filter(|argument| argument.changed).map(|argument| &argument.shape);
        let outputs: Vec<_> =
            [&self.signature.output].into_iter().chain(changed).map(|shape| self.lifted(shape, form)).collect();
        let output = if let [output] = &outputs[..] { output.clone() } else { quote!((#(#outputs),*)) };
        let clause = self.clause(form);
        quote!(#inline #function(#(#names: #types,)* #path) -> #output #clause { #body })
    }

    pub(super) fn run(
        &self,
        arguments: impl Iterator<Item = TokenStream>,
        number: &TokenStream,
        form: Form,
    ) -> TokenStream {
        let (name, constants) = (&self.signature.name, self.own_constants().iter().map(|constant| &constant.ident));
        let owner = if self.signature.has_companion() { quote!(Self) } else { quote!(#name) };
        let (body, generic) = (form.body(), form.choose(number.clone(), quote!(__D)));
        quote!(#owner::#body::<#generic #(, #constants)*>(#(#arguments,)* __path))
    }

    /// The type of the function itself, as its entry takes it. A bound on its signature infers a generic one.
    fn function_type(&self) -> TokenStream {
        if !self.is_generic {
            return quote!(impl ::core::marker::Copy + 'static);
        }
        let inputs = self.signature.arguments.iter().map(|argument| with_lifetime(&with_pointers(&argument.ty), "'_"));
        let output = with_lifetime(&self.signature.output_type, "'static");
        quote!(impl ::core::ops::Fn(#(#inputs),*) -> #output + ::core::marker::Copy)
    }

    /// The type of a generic function, and the type parameters that stand for its closures in that.
    pub(super) fn generic_function(&self) -> (Vec<Ident>, TokenStream) {
        let (mut inputs, mut callbacks) = (Vec::new(), Vec::new());
        for argument in &self.signature.arguments {
            if let Shape::Function(..) = argument.shape {
                callbacks.push(quote::format_ident!("__F{}", callbacks.len()));
                inputs.push(quote::ToTokens::to_token_stream(&callbacks.last()));
            } else {
                inputs.push(shape::spelled(&argument.ty, "'static"));
            }
        }
        let output = shape::spelled(&self.signature.output_type, "'static");
        (callbacks, quote!(impl ::core::ops::FnOnce(#(#inputs),*) -> #output))
    }

    /// For a generic function, one that makes the compiler infer its instance at `f64`.
    pub(super) fn instance(&self) -> Option<TokenStream> {
        let (generics, site) = match self.is_generic && self.own_constants().is_empty() {
            true => {
                let (callbacks, function) = self.generic_function();
                (callbacks, quote!(__psi::Site<#function>))
            }
            // A constant function's struct may have generic parameters, which only an inherent function infers.
            false if self.options.constant => (Vec::new(), quote!(impl ::core::marker::Sized)),
            false => return None,
        };
        Some(quote!(#[doc(hidden)] pub fn __psi_at_f64<#(#generics),*>(_: #site) {}))
    }

    /// Whether argument number `k` comes as a value, and again as a place: the receiver of a method that changes it.
    pub(super) fn is_receiver(&self, k: usize) -> bool {
        self.signature.is_associated && k == 0 && self.signature.arguments.first().is_some_and(|first| first.changed)
    }

    /// The type of the tuple in which an entry takes its arguments, and that of its result.
    pub(super) fn entry_types(&self, form: Form) -> (TokenStream, TokenStream) {
        let types = self.signature.arguments.iter().enumerate().map(|(k, argument)| match &argument.shape {
            Shape::List(element) => {
                let (data, element) = (shape::native(&argument.shape, "'_"), self.lifted(element, form));
                if self.is_receiver(k) { quote!(__psi::Source<'_, #data, [#element]>) } else { quote!(&mut [#element]) }
            }
            shape if argument.changed && !self.is_receiver(k) => {
                let lifted = self.lifted(shape, form);
                quote!(&mut #lifted)
            }
            shape @ Shape::Function(..) => self.lifted(shape, form),
            _ => source(argument, form),
        });
        (quote!((#(#types,)*)), self.lifted(&self.signature.output, form))
    }

    /// What a call in another inclusion function becomes.
    pub(super) fn callee(&self, form: Form, entry: Entry) -> TokenStream {
        let (name, arguments) = (&self.signature.name, &self.signature.arguments);
        let place = |k: usize| match (self.is_receiver(k), syn::Index::from(k)) {
            (true, _) => quote!(__receiver),
            (false, k) => quote!(__arguments.#k),
        };
        let values = arguments.iter().enumerate().map(|(k, argument)| match (place(k), &argument.shape) {
            (place, Shape::List(_)) => quote!(__psi::Elements::to_list::<__A>(&mut *#place)),
            (place, _) if argument.changed => quote!(*#place),
            (place, Shape::Function(..)) => place,
            (place, _) if argument.is_source() => place,
            (place, Shape::Integer(_) | Shape::Bool) => quote!(#place.get()),
            (place, Shape::Array(..)) => {
                let read = form.choose(quote!(read_all), quote!(const_read_all));
                quote!(__psi::#read(#place, __path))
            }
            (place, Shape::Single) => lift::read(&Shape::Single, &place, form),
            (place, _) => form.read(place),
        });
        let mut run = self.run(values, &form.number(), form);
        let changed = (0..arguments.len()).filter(|&k| arguments[k].changed).zip((1..).map(syn::Index::from));
        let stores = changed.map(|(k, position)| match (place(k), &arguments[k].shape) {
            (place, Shape::List(_)) => quote!(__psi::Elements::overwrite(&mut *#place, __all.#position);),
            (place, _) => quote!(*#place = __all.#position;),
        });
        let stores: TokenStream = stores.collect();
        if !stores.is_empty() {
            run = quote!({ let __all = #run; #stores __all.0 });
        }
        let mut body = match (&self.definition, form, &self.const_refusal) {
            (_, Form::Const, Some(error)) => deferred(error, form),
            (Definition::Sound(_), Form::Generic, _)
                if entry == Entry::Function && !self.is_generic && !self.is_recursive() && self.has_checked_calls() =>
            {
                quote!(__psi::enter::<__A, _>(__function, #name, #[inline(always)] || #run))
            }
            (Definition::Sound(_), Form::Generic, _) => {
                let identity = match entry {
                    Entry::Function if self.is_generic => quote!(__psi::identify_generic::<#name>(__function);),
                    Entry::Function => quote!(__psi::identify(__function, #name);),
                    Entry::Method if self.signature.is_associated => quote!(),
                    Entry::Method => quote!(__caller.identify::<#name>();),
                };
                let precision = self.depends_on_precision.then(|| quote!(__caller.require_f64();));
                quote!(#identity #precision __psi::nest::<__A, _>(__path, #[inline(always)] |__path| #run))
            }
            _ => run,
        };
        let (caller, path, (types, output), clause) =
            (form.caller(), form.path(), self.entry_types(form), self.clause(form));
        let (function, first) = match entry {
            Entry::Function => {
                let ty = self.function_type();
                (
                    form.function(quote!(__psi_call), quote!(__psi_const_call), self.own_constants()),
                    quote!(__caller: #caller, __function: #ty),
                )
            }
            Entry::Method => {
                let receiver = match arguments.first().filter(|_| self.is_receiver(0)) {
                    Some(Argument { shape: Shape::List(element), .. }) => {
                        let element = self.lifted(element, form);
                        quote!(__receiver: &mut impl __psi::Elements<#element>)
                    }
                    Some(receiver) => {
                        let lifted = self.lifted(&receiver.shape, form);
                        quote!(__receiver: &mut #lifted)
                    }
                    None => {
                        body = quote!(::core::mem::forget(__receiver); #body);
                        quote!(__receiver: impl ::core::marker::Sized)
                    }
                };
                (
                    form.function(quote!(__psi_method), quote!(__psi_const_method), &[]),
                    quote!(self, __caller: #caller, #receiver),
                )
            }
        };
        // Where a method is private, a call by its name means a trait's.
        let visibility = if self.signature.is_associated {
            quote::ToTokens::to_token_stream(&self.signature.visibility)
        } else {
            quote!(pub)
        };
        quote! {
            #[doc(hidden)]
            #[inline(always)]
            #visibility #function(#first, __arguments: #types, #path) -> #output #clause {
                #body
            }
        }
    }

    /// Whether its caller must join the runs of its choices.
    pub(super) fn leaves_choices(&self) -> bool {
        matches!(&self.definition, Definition::Sound(body) if !body.model.types.is_made_of_reals(body.model.result.ty()))
    }

    /// What callers ask of a function. One constant names those of its callees, so that the compiler finds any cycle
    /// through several functions.
    pub(super) fn constants(&self) -> TokenStream {
        let mut calls = match &self.definition {
            Definition::Sound(body) if self.has_checked_calls() => call::function_calls(&body.model),
            _ => Vec::new(),
        };
        calls.retain(|call| !call.items.is_empty() || call.path != Code::new(&self.signature.name));
        let pass = if self.signature.kept.is_some() { quote!(PassGeneric) } else { quote!(Pass) };
        let (callees, chooses) =
            (calls.into_iter().map(|call| call::with_callee(call, Reporting::AtOnce, quote!())), self.leaves_choices());
        quote! {
            #[doc(hidden)]
            pub const RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP: () = { #(#callees;)* };
            #[doc(hidden)]
            pub const __PSI_CHOOSES: bool = #chooses;
            #[doc(hidden)]
            pub const __PSI_PASS: __psi::#pass = __psi::#pass;
        }
    }
}
