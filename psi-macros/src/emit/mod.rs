//! From the model to Rust. Nothing here can fail.
//!
//! Every name that the expansion binds starts with `__`, and it reaches `psi-core` through `__psi`.

mod buffer;
mod choice;
mod companion;
mod control;
mod entry;
mod op;
mod shape;

pub(crate) use companion::companion;

use crate::checked_copy::CheckedCopy;
use crate::control_flow::ControlFlow;
use crate::model::Model;
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// What became of the body.
pub(crate) enum Definition<'a> {
    Sound(&'a Model, &'a ControlFlow, &'a CheckedCopy),
    /// Errors have been reported. The companion is still emitted, so that its uses raise no more.
    Rejected,
    /// Types did not unify here, which the compiler almost surely reports in the function itself.
    Mistyped(Span),
}

impl Definition<'_> {
    fn needs_tracking(&self) -> bool {
        matches!(self, Self::Sound(model, ..) if crate::tracking::is_needed(model))
    }
}

/// Which emission of a body.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// Generic over `Number`.
    Generic,
    /// A `const fn` on tracked gradients, since const evaluation cannot call traits.
    Const,
    /// The same on plain gradients, which is faster, for a function that needs no tracking until another calls it.
    PlainConst,
}

impl Form {
    fn choose(self, generic: TokenStream, constant: TokenStream) -> TokenStream {
        if self == Self::Generic { generic } else { constant }
    }

    /// The type that stands for `f64`.
    fn number(self) -> TokenStream {
        match self {
            Self::Generic => quote!(__A),
            Self::Const => quote!(__psi::ConstNumber::<__D>),
            Self::PlainConst => quote!(__psi::Jet::<f64, __D>),
        }
    }

    /// The name of the rewritten body.
    fn body(self) -> TokenStream {
        match self {
            Self::Generic => quote!(__psi_body),
            Self::Const => quote!(__psi_const_body),
            Self::PlainConst => quote!(__psi_plain_const_body),
        }
    }

    fn lanes(self) -> TokenStream {
        self.choose(quote!(__A::Lanes), quote!(f64))
    }

    /// The type that stands for a `bool` that may be undecided.
    fn truth(self) -> TokenStream {
        let lanes = self.lanes();
        quote!(__psi::Truth::<#lanes>)
    }

    /// The start of a function's signature, up to its arguments.
    fn function(self, generic: TokenStream, constant: TokenStream) -> TokenStream {
        self.choose(quote!(fn #generic<__A: __psi::Number>), quote!(const fn #constant<const __D: usize>))
    }

    /// The last argument of each.
    fn path(self) -> TokenStream {
        let lanes = self.lanes();
        quote!(__path: &mut __psi::Path<#lanes>)
    }

    /// Encloses the `f64` in a `Source`.
    fn read(self, source: TokenStream) -> TokenStream {
        match self {
            Self::Generic => quote!(__psi::read::<__A>(#source, __path)),
            Self::Const => quote!(__psi::const_read::<__D>(#source, __path)),
            Self::PlainConst => quote!(__psi::plain_const_read::<__D>(#source, __path)),
        }
    }
}
