//! The hidden functions: the body, and the ways in for other functions and for `psi-core`.

use super::companion::{Companion, field};
use super::{Definition, Form, control, op, shape};
use crate::model::{Op, Stmt, located, walk};
use crate::signature::{Argument, Shape};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Pat;
use syn::ext::IdentExt;

fn source(argument: &Argument, form: Form) -> TokenStream {
    let (data, lifted) = (shape::rust(&argument.shape, &quote!(f64)), shape::rust(&argument.shape, &form.number()));
    quote!(__psi::Source<'_, #data, #lifted>)
}

impl Companion<'_> {
    /// The rewritten body, with the function's own arguments and result.
    pub(super) fn body(&self, definition: &Definition, form: Form) -> TokenStream {
        let (mut names, arguments) = (vec![quote!(_); self.signature.arguments.len()], &self.signature.arguments);
        let body = match definition {
            Definition::Sound(model, flow, checked_copy) => {
                names = model.inputs.iter().map(|input| quote!(#input)).collect();
                // The probes need compiling only once, but each body needs the types of its literals.
                let checked_copy =
                    (form == Form::Generic || checked_copy.literals > 0).then_some(&checked_copy.statements);
                let body = control::body(model, flow, form);
                quote!(#checked_copy #body)
            }
            Definition::Rejected => quote!(::core::unreachable!()),
            // This is evaluated only if the compiler finds no fault of its own.
            Definition::Mistyped(span) => quote_spanned! {located(*span)=>
                const { ::core::panic!("`#[inclusion]` cannot enclose operators on these types; use `f64` and integers") }
            },
        };
        let (number, path) = (form.number(), form.path());
        let types = arguments.iter().map(|argument| {
            if argument.is_source() { source(argument, form) } else { shape::rust(&argument.shape, &number) }
        });
        let function = form.function(form.body(), form.body());
        let inline = form.choose(quote!(#[inline(always)]), quote!(#[inline]));
        let output = shape::rust(&self.signature.output, &number);
        quote!(#inline #function(#(#names: #types,)* #path) -> #output { #body })
    }

    fn run(&self, arguments: impl Iterator<Item = TokenStream>, number: &TokenStream, form: Form) -> TokenStream {
        let name = &self.signature.name;
        let (body, generic) = (form.body(), form.choose(number.clone(), quote!(__D)));
        quote!(#name::#body::<#generic>(#(#arguments,)* __path))
    }

    /// What a call in another inclusion function becomes.
    pub(super) fn callee(&self, definition: &Definition, form: Form) -> TokenStream {
        let (name, arguments) = (&self.signature.name, &self.signature.arguments);
        let values = arguments.iter().zip((0..).map(syn::Index::from)).map(|(argument, k)| match argument.shape {
            _ if argument.is_source() => quote!(__arguments.#k),
            Shape::Integer(_) | Shape::Bool => quote!(__arguments.#k.get()),
            Shape::Array(..) => {
                let read = form.choose(quote!(read_all), quote!(const_read_all));
                quote!(__psi::#read(__arguments.#k, __path))
            }
            _ => form.read(quote!(__arguments.#k)),
        });
        let run = self.run(values, &form.number(), form);
        let body = match (definition, form) {
            (Definition::Sound(..), Form::Generic) => {
                quote!(__psi::enter::<__A, _>(__function, #name, #[inline(always)] || #run))
            }
            _ => run,
        };
        let (function, path) = (form.function(quote!(__psi_call), quote!(__psi_const_call)), form.path());
        let (types, output) = (
            arguments.iter().map(|argument| source(argument, form)),
            shape::rust(&self.signature.output, &form.number()),
        );
        quote! {
            #[doc(hidden)]
            #[inline(always)]
            pub #function(__function: impl ::core::marker::Copy + 'static, __arguments: (#(#types,)*), #path) -> #output {
                #body
            }
        }
    }

    /// A constant that names those of its callees, so that the compiler finds any cycle of calls.
    pub(super) fn acyclic(&self, definition: &Definition) -> TokenStream {
        let mut callees = Vec::new();
        if let Definition::Sound(model, ..) = definition {
            walk(&model.body, &mut |stmt, _| match stmt {
                Stmt::Let(result, Op::Call(call)) if !call.is_plain(result.ty, &model.types) => {
                    callees.push(op::with_callee(call, quote!()));
                }
                _ => {}
            });
        }
        quote!(#[doc(hidden)] pub const RECURSION_CANNOT_BE_ENCLOSED_SO_WRITE_A_LOOP: () = { #(#callees;)* };)
    }

    /// The body on flat arrays, with the bound parameters.
    pub(super) fn flat(&self, definition: &Definition, form: Form) -> TokenStream {
        let (path, unknowns, outputs) = (form.path(), &self.unknowns, &self.outputs);
        let tracked = definition.needs_tracking();
        let outer = form.choose(Form::Generic.number(), Form::PlainConst.number());
        let number = match form {
            Form::Generic if tracked => quote!(__psi::Tracked::<__A, __A::Lanes>),
            _ => form.number(),
        };
        let mut offset = shape::Count::default();
        let values = self.signature.arguments.iter().enumerate().map(|(k, argument)| {
            let field = field(k);
            match argument.shape {
                _ if !argument.parameter => shape::unflatten(&argument.shape, &quote!(__unknowns), &mut offset),
                _ if argument.is_source() => quote!(__psi::Source::Data(&self.#field, false)),
                Shape::Real => {
                    form.choose(quote!(__psi::given(&self.#field, __path)), quote!(#number::exact(self.#field, __path)))
                }
                Shape::Inferred => quote!(#number::constant(0.0, 0.0)),
                _ => quote!(self.#field),
            }
        });
        let run = self.run(values, &number, form);
        let flat = shape::flatten([(&self.signature.output, quote!(__result))]);
        let enter = tracked.then(|| quote!(let __unknowns = #number::arguments(__unknowns);));
        let flat = if tracked { quote!(#number::results(#flat, __path)) } else { flat };
        let function = form.function(quote!(call), quote!(__psi_const));
        quote! {
            #function(&self, __unknowns: [#outer; #unknowns], #path) -> [#outer; #outputs] {
                #enter
                let __result = #run;
                #flat
            }
        }
    }

    /// The items of the `Function` trait.
    pub(super) fn function_items(&self, definition: &Definition) -> TokenStream {
        let arguments = self.signature.arguments.iter().enumerate();
        let unknowns = arguments
            .clone()
            .filter(|(_, argument)| !argument.parameter)
            .flat_map(|(k, argument)| describe(k, argument));
        let checks = arguments.filter(|(_, argument)| argument.parameter).filter_map(|(k, argument)| {
            let (field, name) = (field(k), label(k, &argument.pattern));
            let is_bad = match argument.shape {
                Shape::Real => quote!(__psi::is_bad_interval(&self.#field)),
                _ if argument.is_source() => quote!(__psi::Table::holds_nan(&self.#field)),
                _ => return None,
            };
            Some(quote!(if #is_bad { return ::core::option::Option::Some(#name); }))
        });
        let (name, call) = (self.signature.name.unraw().to_string(), self.flat(definition, Form::Generic));
        quote! {
            const NAME: &'static str = #name;
            const ARGUMENTS: &'static [__psi::Argument] = &[#(#unknowns),*];

            #[inline]
            fn bad_parameter(&self) -> ::core::option::Option<&'static str> {
                #(#checks)*
                ::core::option::Option::None
            }

            #[inline(always)]
            #call
        }
    }
}

/// The name that a pattern gives to the whole argument.
pub(super) fn own_name(pattern: &Pat) -> Option<&syn::Ident> {
    match pattern {
        Pat::Ident(name) => Some(&name.ident),
        Pat::Reference(inner) => own_name(&inner.pat),
        _ => None,
    }
}

/// What messages and pictures call argument number `k`.
fn label(k: usize, pattern: &Pat) -> String {
    own_name(pattern).map_or_else(|| format_ident!("arg{k}"), IdentExt::unraw).to_string()
}

/// The `Argument`s for one that holds unknowns.
fn describe(k: usize, argument: &Argument) -> Vec<TokenStream> {
    let scalar = |name: String| quote!((#name, ::core::option::Option::None));
    let is_element = |pattern: &Pat| matches!(pattern, Pat::Ident(name) if name.subpat.is_none());
    let name = label(k, &argument.pattern);
    match (&argument.pattern, &argument.shape) {
        (Pat::Slice(slice), _) if slice.elems.iter().all(is_element) => {
            slice.elems.iter().map(|element| scalar(label(k, element))).collect()
        }
        (_, Shape::Array(_, len)) => vec![quote!((#name, ::core::option::Option::Some(#len)))],
        _ => vec![scalar(name)],
    }
}
