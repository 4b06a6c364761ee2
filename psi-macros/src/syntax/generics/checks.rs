//! The native checks of what a rewrite assumes about a name.

use super::parameters::Parameters;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ItemUse;

/// One in the domain of every method but `acosh`, one that rounds to even differently and is negative, and one above 1.
const POINTS: [f64; 3] = [0.625, -2.5, 1.75];

#[derive(Default)]
pub(super) struct Checks {
    /// The `use` items of each block around the code being rewritten, outermost first.
    pub(super) imports: Vec<Vec<ItemUse>>,
    blocks: Vec<TokenStream>,
}

/// How many arguments a method of `f64` takes after its receiver.
pub(super) fn arity(method: &Ident) -> usize {
    match method.to_string().as_str() {
        "clamp" | "mul_add" => 2,
        "atan2" | "copysign" | "hypot" | "log" | "max" | "midpoint" | "min" | "powf" | "powi" | "rem_euclid" => 1,
        _ => 0,
    }
}

/// For each point, the receiver and the arguments that a method is tried on, in whichever types it takes.
fn operands(method: &Ident) -> impl Iterator<Item = (f64, Vec<TokenStream>)> {
    let values: &[f64] = if method == "powi" { &[3.0] } else { &[0.75, 1.5] };
    let arguments: Vec<_> = values.iter().take(arity(method)).map(|value| quote!(__psi::sample(#value))).collect();
    POINTS.into_iter().map(move |x| (x, arguments.clone()))
}

/// Gives every type a method of this name, which Rust picks only if the type has no other.
fn stand_in(method: &Ident) -> TokenStream {
    let arguments = (0..arity(method)).map(|_| quote!(_: f64));
    quote! {
        trait __StandIn {
            fn #method(&mut self, #(#arguments),*) -> __psi::Absent { __psi::Absent }
        }
        impl<__X> __StandIn for __X {}
    }
}

impl Checks {
    pub(super) fn add(&mut self, code: TokenStream) {
        let block = self.imports.iter().rfold(quote!({ #code }), |inner, imports| quote!({ #(#imports)* #inner }));
        if self.blocks.iter().all(|known| known.to_string() != block.to_string()) {
            self.blocks.push(block);
        }
    }

    /// A method call does not show the type of its receiver, so every float that has the method is checked.
    pub(super) fn method(&mut self, method: &Ident, parameters: &Parameters) {
        let (name, stand_in) = (method.to_string(), stand_in(method));
        for float in &parameters.floats {
            for (x, arguments) in operands(method) {
                let native = quote!({ #stand_in __psi::sample::<#float>(#x).#method(#(#arguments),*) });
                self.add(quote!(__psi::check_closely(#native, <f64>::#method(#x, #(#arguments),*), #name);));
            }
        }
    }

    /// The same method called by a path, with a receiver of type `ty`. `borrows` has an `&` for each reference.
    pub(super) fn function(&mut self, path: &syn::ExprPath, method: &Ident, ty: &Ident, borrows: &[TokenStream]) {
        let (name, [borrow, others @ ..]) = (method.to_string(), borrows) else { return };
        for (x, arguments) in operands(method) {
            let native = quote!(#path(#borrow __psi::sample::<#ty>(#x), #(#others #arguments),*));
            self.add(quote!(__psi::check_closely(#native, <f64>::#method(#x, #(#arguments),*), #name);));
        }
    }

    /// A method that `f64` itself lacks must give these outcomes, on each float and on `f64`, where they have it.
    pub(super) fn outcomes(&mut self, method: &Ident, cases: &[(f64, TokenStream)], parameters: &Parameters) {
        let (name, stand_in) = (method.to_string(), stand_in(method));
        for ty in parameters.floats.iter().map(|float| quote!(#float)).chain([quote!(f64)]) {
            let checks = cases
                .iter()
                .map(|(x, outcome)| quote!(__psi::check_exactly(__psi::sample::<#ty>(#x).#method(), #outcome, #name);));
            self.add(quote!(#stand_in #(#checks)*));
        }
    }

    /// Even without any check, the statements compile only if `f64` meets the bounds.
    pub(super) fn into_statements(self, parameters: &Parameters) -> TokenStream {
        let (blocks, traits) = (self.blocks, parameters.traits());
        let run = parameters.natively(&quote!(#(use #traits as _;)* #(#blocks)*), &quote!(()), &quote!());
        quote!(#run;)
    }
}
