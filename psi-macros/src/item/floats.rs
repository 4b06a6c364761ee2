//! The companions of the operators, casts and methods of floats. Each is an inclusion function of one step, and
//! serves `f64` and `f32` alike, since both are lifted to the same type.

use crate::emit::{self, Keys};
use crate::errors::Errors;
use crate::methods;
use crate::options::Options;
use crate::signature::Reporting;
use crate::survey::Module;
use crate::translate::{self, Context};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Generics, ItemFn, parse_quote};

/// Which calls a companion takes.
#[derive(Clone, Copy)]
enum Operands {
    /// Any on a float.
    Any,
    /// Those on a float that have one more.
    TwoFloats,
    /// Those on a float that give one.
    ToFloat,
}

fn companion(function: ItemFn, names: &[String], operands: Operands, constant: bool) -> TokenStream {
    let is_of_trait = matches!(operands, Operands::TwoFloats) && !methods::compares(&names[0]) || names[0] == "neg";
    let receiver = if methods::compares(&names[0]) { quote!(Borrowing) } else { quote!(Unprobed) };
    let function = ItemFn { vis: parse_quote!(pub), ..function };
    let (options, generics) = (Options { constant, krate: parse_quote!(crate) }, Generics::default());
    let (outer, module) = (Some(&generics), &Module::default());
    let context =
        Context { options: &options, reporting: Reporting::AtOnce, outer, kept: None, module, is_trusted: true };
    let (parameters, key) = match operands {
        Operands::Any | Operands::ToFloat => (quote!(__U,), quote!(__U)),
        Operands::TwoFloats => (quote!(__U: __psi::shadow::Floats,), quote!((__psi::Site<__U>,))),
    };
    let result = matches!(operands, Operands::ToFloat).then(|| quote!(: __psi::shadow::Floats));
    let (parameters, key) =
        (quote!(__T: __psi::shadow::Floats, #parameters __R #result,), quote!(__psi::Key<__T, #key, __R>));
    let keys = names.iter().map(|name| (name.clone(), parameters.clone(), key.clone(), quote!())).collect();
    let mut errors = Errors::default();
    let translation = translate::function(function, &context, Errors::default(), &mut errors);
    let keys = Keys { items: quote!(), receiver, keys, is_of_trait };
    translation.map(|translation| emit::method(&translation, keys)).into_iter().chain([errors.into_tokens()]).collect()
}

pub(crate) fn float_companions() -> TokenStream {
    let operators = [quote!(+), quote!(-), quote!(*), quote!(/), quote!(%)].map(|operator| {
        let function = parse_quote!(fn step(a: f64, b: f64) -> f64 { a #operator b });
        companion(function, &[format!("{operator}"), format!("{operator}=")], Operands::TwoFloats, true)
    });
    let others = [
        (
            parse_quote!(
                fn step(a: f64, b: f64) -> (f64, f64) {
                    (a, b)
                }
            ),
            "<",
            Operands::TwoFloats,
        ),
        (
            parse_quote!(
                fn step(a: f64, b: f64) -> bool {
                    a == b
                }
            ),
            "==",
            Operands::TwoFloats,
        ),
        (
            parse_quote!(
                fn step(a: f64) -> f64 {
                    a
                }
            ),
            "::from From::from",
            Operands::TwoFloats,
        ),
        (
            parse_quote!(
                fn step(a: f64) -> f64 {
                    -a
                }
            ),
            "neg",
            Operands::Any,
        ),
        (
            parse_quote!(
                fn step(a: f64) -> f64 {
                    a
                }
            ),
            "as real",
            Operands::ToFloat,
        ),
        (
            parse_quote!(
                fn step(a: f64) -> (i128, bool) {
                    (a as i128, true)
                }
            ),
            "as integer",
            Operands::Any,
        ),
    ];
    let others = others.map(|(function, names, operands)| {
        let names: Vec<_> = if names.starts_with("as ") {
            vec![names.to_owned()]
        } else {
            names.split(' ').map(String::from).collect()
        };
        companion(function, &names, operands, true)
    });
    let methods = methods::all().map(|(name, arity)| {
        let (method, others) = (format_ident!("{name}"), (1..arity).map(|k| format_ident!("b{k}")).collect::<Vec<_>>());
        let other = if name == "powi" { quote!(i32) } else { quote!(f64) };
        let output = if name == "sin_cos" { quote!((f64, f64)) } else { quote!(f64) };
        let function = parse_quote!(fn step(a: f64 #(, #others: #other)*) -> #output { a.#method(#(#others),*) });
        companion(
            function,
            &[format!(".{name}"), format!("::{name}")],
            Operands::Any,
            methods::has(name, methods::CONST),
        )
    });
    let comparisons = methods::COMPARISONS.map(|(name, symbol)| {
        let symbol: TokenStream = symbol.parse().expect("an operator is a token");
        companion(
            parse_quote!(fn step(a: f64, b: f64) -> bool { a #symbol b }),
            &[format!(".{name}")],
            Operands::TwoFloats,
            true,
        )
    });
    let of_special = crate::lower::OF_SPECIAL.map(|(_, name, own)| {
        let own = format_ident!("{own}");
        companion(
            parse_quote!(fn step(a: f64) -> f64 { crate::#own(a) }),
            &[format!("special::{name}")],
            Operands::Any,
            false,
        )
    });
    operators.into_iter().chain(others).chain(methods).chain(comparisons).chain(of_special).collect()
}
