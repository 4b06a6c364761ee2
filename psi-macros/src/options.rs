//! The options of `#[inclusion]`.

use crate::errors::Errors;
use proc_macro2::TokenStream;
use syn::parse::Parser;
use syn::{Path, parse_quote};

#[derive(Clone)]
pub(crate) struct Options {
    /// Also emit the form that const evaluation can run.
    pub(crate) constant: bool,
    /// The path of `psi_core`.
    pub(crate) krate: Path,
}

impl Options {
    pub(crate) fn parse(tokens: TokenStream, errors: &mut Errors) -> Self {
        let mut options = Self { constant: false, krate: parse_quote!(::psi_core) };
        let parser = syn::meta::parser(|option| {
            if option.path.is_ident("const") {
                options.constant = true;
            } else if option.path.is_ident("crate") {
                options.krate = option.value()?.call(Path::parse_mod_style)?;
            } else {
                return Err(option.error("unknown option: `#[inclusion]` takes `const` and `crate = path`"));
            }
            Ok(())
        });
        if let Err(error) = parser.parse2(tokens) {
            errors.push(error);
        }
        options
    }
}
