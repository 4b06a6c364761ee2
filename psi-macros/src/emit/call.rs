//! Calls.

use super::Form;
use super::control::Emitter;
use crate::kept::KEPT_FUNCTION;
use crate::methods;
use crate::model::{Atom, Call, Callee, Code, Model, Op, Receiver, Stmt, Var, among, located, walk};
use crate::shape::{is_camel_case, is_named_type};
use crate::signature::Reporting;
use crate::types::Kind;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{ExprPath, GenericArgument, PathArguments};

/// The path of a function without its generic arguments, and those of them that are not types.
fn split_generics(call: &Call) -> (TokenStream, Vec<GenericArgument>) {
    let Ok(mut path) = syn::parse2::<ExprPath>(call.path.to_token_stream()) else { return Default::default() };
    let arguments = path.path.segments.last_mut().map(|last| std::mem::take(&mut last.arguments));
    let Some(PathArguments::AngleBracketed(arguments)) = arguments else {
        return (call.path.to_token_stream(), Vec::new());
    };
    let is_type = |argument: &GenericArgument| {
        let text = argument.to_token_stream().to_string();
        is_named_type(argument) || ["f64", "f32", "_"].contains(&text.as_str())
    };
    (path.into_token_stream(), arguments.args.into_iter().filter(|argument| !is_type(argument)).collect())
}

/// `code`, in which `__Callee` is the companion struct of the function called. `use` takes the struct
/// along if there is one; otherwise the outer name shows through, and using that explains the mistake.
pub(crate) fn with_callee(call: &Call, reporting: Reporting, code: TokenStream) -> TokenStream {
    let (path, _) = split_generics(call);
    let (fallback, code) = match reporting {
        // The same call wherever the callee is named, so that the compiler reports its error once.
        Reporting::AtOnce => (
            quote!(Unmarked),
            quote_spanned!(located(path.span())=> __psi::marked(__Callee::RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP); #code),
        ),
        Reporting::WhenNeeded => (quote!(Missing), code),
    };
    // `use` finds it ambiguous when a macro's output hides a glob import, as it would these of `psi-core`.
    if methods::find(methods::EXPORTED, &path.to_string()).is_some() && reporting == Reporting::AtOnce {
        return among(&call.items, quote!({ type __Callee = #path; #code }));
    }
    among(&call.items, quote!({ type __Callee = __psi::#fallback; { use #path as __Callee; #code } }))
}

/// The calls of inclusion functions by their paths.
pub(super) fn function_calls(model: &Model) -> Vec<&Call> {
    let mut calls = Vec::new();
    walk(&model.body, &mut |stmt, _| match stmt {
        Stmt::Let(result, Op::Call(call)) if call.callee == Callee::Path && !call.is_plain(result.ty, &model.types) => {
            calls.push(call)
        }
        _ => {}
    });
    calls
}

/// A constant expression that says whether any of those leaves its choices to this function; `None` if there are none.
pub(super) fn callees_choose(model: &Model, reporting: Reporting) -> Option<TokenStream> {
    let mut calls = function_calls(model);
    calls.dedup_by(|a, b| a.path == b.path && a.items == b.items);
    let each = calls.into_iter().map(|call| with_callee(call, reporting, quote!(__Callee::__PSI_CHOOSES)));
    each.map(|chooses| quote!((#chooses))).reduce(|earlier, later| quote!(#earlier || #later))
}

impl Emitter<'_> {
    pub(super) fn call(&self, call: &Call, result: Var) -> TokenStream {
        if call.is_plain(result.ty, self.types) {
            return self.plain_call(call, result);
        }
        let copies: Vec<_> = call.changed.iter().map(|k| format_ident!("__changed{k}")).collect();
        let mut value = match &call.callee {
            Callee::Path => self.function_call(call),
            Callee::Method(_) => self.method_call(call),
            Callee::Variable(function) => {
                let arguments = call.arguments.iter().map(|(argument, _)| self.atom(argument));
                quote!(#function(#(#arguments,)* __path))
            }
        };
        let is_held = |&k: &usize| self.is_held(call, k);
        let held: Vec<_> = (0..call.arguments.len()).filter(is_held).map(|k| format_ident!("__held{k}")).collect();
        if !held.is_empty() {
            value = quote!({ #(let #held;)* let __value = #value; __value });
        }
        // The sites of these are not of the value's own type.
        let is_own_type = !matches!(&call.callee, Callee::Method(name) if name.ends_with('=') || name == "as integer")
            && !call.orders();
        if let Some(site) = call.site.filter(|_| self.reporting == Reporting::WhenNeeded && is_own_type) {
            let (lifts, number) = (site.variable("lifts"), self.form.number());
            value = quote!(#lifts.lifted::<#number>(#value));
        }
        if copies.is_empty() {
            return self.known_if_bool(value, result.ty);
        }
        let originals = call.changed.iter().map(|&k| self.atom(&call.arguments[k].0));
        quote!({ #(let mut #copies = #originals;)* let __value = #value; (__value, #(#copies),*) })
    }

    /// Whether argument number `k` needs a variable to hold it for the time of the call.
    fn is_held(&self, call: &Call, k: usize) -> bool {
        self.form == Form::Generic && *self.kind(&call.arguments[k].0) == Kind::Source && self.is_lent(call, k)
    }

    fn plain_call(&self, call: &Call, result: Var) -> TokenStream {
        let arguments = call.arguments.iter().map(|(argument, borrowed)| {
            let star = (*self.kind(argument) == Kind::Item).then(|| quote!(*));
            let ampersand = borrowed.then(|| quote!(&));
            quote!(#ampersand #star #argument)
        });
        let path = &call.path;
        let value = among(&call.items, quote!(#path(#(#arguments),*)));
        let asserted = self.convert(result.ty, quote!(__result), result.span, 0, &|x| x);
        quote!({ let __result = #value; #asserted })
    }

    /// The macro cannot see which arguments are parameters, so each is passed as a `Source`. `pass` makes those if the
    /// callee may be missing.
    fn arguments(&self, call: &Call, pass: Option<TokenStream>) -> Vec<TokenStream> {
        let is_strict = pass.is_none() && self.form == Form::Generic;
        let (data, lifted) = match &pass {
            Some(pass) => (quote!(#pass.data), quote!(#pass.lifted)),
            None => (quote!(__psi::Source::Data), quote!(__psi::Source::Lifted)),
        };
        let pass = pass.unwrap_or_else(|| quote!(__psi::Pass));
        let reference = |k: usize, place: TokenStream| match self.form {
            _ if !self.is_lent(call, k) => quote!(&#place),
            _ if self.is_held(call, k) => {
                let held = format_ident!("__held{k}");
                quote!({ #held = #place.__psi_hold(); #held.lend(#pass) })
            }
            Form::Generic => quote!(#place.__psi_hold().lend(#pass)),
            _ => {
                let place = self.opened(place);
                quote!(&#place)
            }
        };
        let argument = |(k, (argument, _)): (usize, &(Atom, bool))| match (self.kind(argument), self.atom(argument)) {
            _ if call.changed.contains(&k) => {
                let copy = format_ident!("__changed{k}");
                let is_receiver = call.receiver == Receiver::Place && k + 1 == call.arguments.len();
                match self.form == Form::Generic && !is_receiver && self.is_lent(call, k) {
                    true => quote!(#copy.__psi_hold_mut().lend(#pass)),
                    false => quote!(&mut #copy),
                }
            }
            _ if call.callbacks.contains(&k) => quote!(&#argument),
            (Kind::Item, _) if let Some((_, path)) = call.names.iter().find(|(at, _)| *at == k && is_strict) => {
                self.function_or_data(path, argument)
            }
            (Kind::Item, _) => quote!(#data(#argument, true)),
            _ if self.is_slice_of_item(argument) => quote!(#data(#argument, true)),
            // Each reference is coerced, so an array may become a slice.
            (Kind::Source, _) => {
                let reference = reference(k, quote!((*__data)));
                quote!(match #argument {
                    __psi::Source::Data(__data, __named) => #data(__data, __named),
                    __psi::Source::Lifted(__data) => #lifted(#reference),
                })
            }
            (_, value) => {
                let reference = reference(k, value);
                quote!(#lifted(#reference))
            }
        };
        call.arguments.iter().enumerate().map(argument).collect()
    }

    /// An inclusion function of one real as a closure, if `path` names one, and else the `item` as data.
    fn function_or_data(&self, path: &Code, item: &Atom) -> TokenStream {
        let (caller, of_path) = (self.form.caller(), self.form.path());
        quote!(({
            type __Argument = __psi::Missing;
            {
                use {#path as __Argument, __psi::Passes as _};
                __Argument::__PSI_PASS.function_or_data(
                    &|__x: __A, #of_path| -> __A {
                        __Argument::__psi_call(#caller::NEW, #path, (__Argument::__PSI_PASS.lifted(&__x),), __path)
                    },
                    #item,
                )
            }
        }))
    }

    fn method_call(&self, call: &Call) -> TokenStream {
        let Some(site) = call.site else { return quote!() };
        let (here, mut companion) = (located(call.path.span()), site.variable("companion"));
        companion.set_span(here);
        let mut arguments =
            self.arguments(call, (self.reporting == Reporting::WhenNeeded).then(|| quote!(#companion.pass())));
        let receiver = match (call.receiver, call.arguments.first()) {
            (Receiver::Place, _) => arguments.pop().unwrap_or_default(),
            (Receiver::Temporary, Some((receiver, _))) => {
                let receiver = self.atom(receiver);
                quote!(&mut { #receiver })
            }
            _ => quote!(()),
        };
        let (entry, caller) = (
            self.form.choose(quote_spanned!(here=> __psi_method), quote_spanned!(here=> __psi_const_method)),
            self.form.caller(),
        );
        let caller = match call.is_named(KEPT_FUNCTION) && self.form == Form::Generic {
            true => {
                let function = site.variable("function");
                quote!(#caller::of(#function.name()))
            }
            false => quote!(#caller::NEW),
        };
        quote_spanned!(here=> #companion.companion().#entry(#caller, #receiver, (#(#arguments,)*), __path))
    }

    fn function_call(&self, call: &Call) -> TokenStream {
        let (here, path, (_, generics)) = (located(call.path.span()), &call.path, split_generics(call));
        let is_lazy = self.reporting == Reporting::WhenNeeded;
        let infers = is_lazy || call.site.is_some() && self.form == Form::Generic;
        let arguments = self.arguments(call, is_lazy.then(|| quote!(__Callee::__PSI_PASS)));
        let entry = self.form.choose(quote_spanned!(here=> __psi_call), quote_spanned!(here=> __psi_const_call));
        let generics = (!generics.is_empty()).then(|| quote!(::<_ #(, #generics)*>));
        let caller = match (self.form.caller(), call.site.filter(|_| self.form == Form::Generic)) {
            (caller, Some(site)) => {
                let function = site.variable("function");
                quote!(#caller::of(#function.name()))
            }
            (caller, None) => quote!(#caller::NEW),
        };
        let function = match syn::parse2::<ExprPath>(path.to_token_stream())
            .ok()
            .and_then(|path| path.path.segments.last().cloned())
        {
            // Only a `branded` function takes the lifetime, so no plain one can pass for the one that it hides.
            // The constructor of a struct has no brand, and hides the struct too.
            Some(last)
                if self.form != Form::Generic
                    && !is_lazy
                    && last.arguments.is_none()
                    && !is_camel_case(&last.ident) =>
            {
                quote_spanned!(here=> {
                    #[cfg(not(doc))]
                    #[allow(late_bound_lifetime_arguments)]
                    let __function = #path::<'static>;
                    #[cfg(doc)]
                    let __function = #path;
                    __function
                })
            }
            _ if let Some(site) = call.site.filter(|_| infers).map(|site| site.variable("function")) => {
                quote!(__Callee::__PSI_PASS.function(#site, #path))
            }
            _ => quote!(#path),
        };
        let code = quote_spanned!(here=> __Callee::#entry #generics(#caller, #function, (#(#arguments,)*), __path));
        let traits = [infers.then(|| quote!(Passes)), (self.form != Form::Generic).then(|| quote!(NotConst))]
            .into_iter()
            .flatten();
        with_callee(call, self.reporting, quote!(#(use __psi::#traits as _;)* #code))
    }
}
