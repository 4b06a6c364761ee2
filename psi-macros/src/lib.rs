//! The procedural macros of `psi-core`. Depend on that crate, which re-exports them.
//!
//! `#[inclusion]` knows no interval arithmetic. It works in these stages:
//!
//! | module | job |
//! |---|---|
//! | `options`, `item` | read the attribute, and find the functions and types in the item that it is on |
//! | `syntax` | apply `cfg`, expand the user's macros, and put `f64` for type parameters |
//! | `survey`, `imports` | note what the annotated module declares and imports |
//! | `kept` | keep the type parameters that are not floats, and list the methods that their bounds provide |
//! | `accessor` | give a method that returns a `&mut` a form without one |
//! | `translate` | take one function through the stages below |
//! | `signature`, `shape` | read its head |
//! | `checked_copy`, `sites` | keep a copy of the body, on which the compiler checks names and finds types |
//! | `lower`, `infer` | turn the body into the small typed `model` |
//! | `choices` | part the conditions whose sides cannot be joined |
//! | `control_flow` | find the conditions that a box may leave undecided |
//! | `check` | report what cannot be enclosed |
//! | `emit` | write the generic body, and the `const` one |
//!
//! `#[kernel]` and `#[operation]` are for `psi-core`'s own rules.

mod accessor;
mod check;
mod checked_copy;
mod choices;
mod control_flow;
mod emit;
mod errors;
mod imports;
mod infer;
mod item;
mod kept;
mod kernel;
mod literal;
mod lower;
mod methods;
mod model;
mod operation;
mod options;
mod shape;
mod signature;
mod sites;
mod survey;
mod syntax;
#[cfg(test)]
mod tests;
mod tracking;
mod translate;
mod types;
mod varying;
mod vector_syntax;

use proc_macro::TokenStream;

// Documented where `psi-core` re-exports it, so that its examples can be tested.
#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn inclusion(options: TokenStream, item: TokenStream) -> TokenStream {
    item::expand(options.into(), item.into()).into()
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

/// Internal to `psi-core`: the companions of the operators and methods of floats.
#[doc(hidden)]
#[proc_macro]
pub fn float_companions(_: TokenStream) -> TokenStream {
    item::float_companions().into()
}
