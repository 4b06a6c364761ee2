//! The procedural macros of `psi-core`. Depend on that crate, which re-exports them.
//!
//! `#[inclusion]` reads the function's `signature`, `lower`s its body to a small `model`, `settle`s
//! what depends on no unknown, works out the control `flow`, `check`s the model, and `emit`s it. It knows no
//! interval arithmetic.

mod check;
mod emit;
mod errors;
mod flow;
mod inclusion;
mod kernel;
mod literal;
mod lower;
mod methods;
mod model;
mod operation;
mod options;
mod settle;
mod signature;
#[cfg(test)]
mod tests;
mod tracking;
mod types;
mod varying;
mod witness;

use proc_macro::TokenStream;

// Documented where `psi-core` re-exports it, so that its examples can be tested.
#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn inclusion(options: TokenStream, item: TokenStream) -> TokenStream {
    inclusion::expand(options.into(), item.into()).into()
}

/// Internal to `psi-core`: stamps an `impl` block out for SIMD lanes and for `const` evaluation.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn kernel(_: TokenStream, item: TokenStream) -> TokenStream {
    kernel::expand(syn::parse_macro_input!(item)).into()
}

/// Internal to `psi-core`: makes an operation of an `impl` block that holds its rules.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn operation(options: TokenStream, item: TokenStream) -> TokenStream {
    let expansion = operation::expand(options.into(), syn::parse_macro_input!(item));
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Internal to `psi-core`: hands a macro the names of the methods of numbers that a function may call.
#[doc(hidden)]
#[proc_macro]
pub fn with_number_methods(input: TokenStream) -> TokenStream {
    methods::with_number_methods(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}
