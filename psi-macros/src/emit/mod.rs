//! From the model to Rust. Nothing here can fail.
//!
//! Every name that the expansion binds starts with `__`, and it reaches `psi-core` through `__psi`.

mod buffer;
mod call;
mod choice;
mod companion;
mod control;
mod data;
mod entry;
mod flat;
mod lift;
mod list;
mod method;
mod op;
mod shape;

pub(crate) use call::with_callee;
pub(crate) use companion::companion;
pub(crate) use data::{Data, Variant, data};
pub(crate) use method::{Keys, method};
pub(crate) use shape::{lifted_or_erased, spelled};

use crate::translate::{Definition, Translation};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

impl Translation {
    fn may_make_lists(&self) -> bool {
        matches!(&self.definition, Definition::Sound(body) if list::Lists::of(&body.model).may_be_made())
    }

    fn needs_tracking(&self) -> bool {
        self.leaves_choices()
            || self.signature.output.holds(&|part| matches!(part, crate::shape::Shape::Named(_)))
            || matches!(&self.definition, Definition::Sound(body) if crate::tracking::is_needed(&body.model))
    }
}

/// Items that need `__psi`, and that no name can reach.
pub(crate) fn anonymous(krate: &syn::Path, items: TokenStream) -> TokenStream {
    quote! {
        #[allow(unused, deprecated, non_snake_case, non_camel_case_types, non_upper_case_globals, private_interfaces)]
        #[allow(missing_docs, missing_debug_implementations, missing_copy_implementations, unreachable_pub)]
        #[allow(mismatched_lifetime_syntaxes, non_local_definitions, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #krate::__private as __psi;
            #items
        };
    }
}

/// The same tokens for a place where `__psi` is not imported.
fn outside(tokens: TokenStream, krate: &syn::Path) -> TokenStream {
    let spell = |token| match token {
        TokenTree::Ident(name) if name == "__psi" => quote!(#krate::__private),
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), outside(group.stream(), krate))).into()
        }
        token => token.into(),
    };
    tokens.into_iter().flat_map(spell).collect()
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

    /// The start of a function's signature, up to its arguments. `constants` are its other generic parameters.
    fn function(self, generic: TokenStream, constant: TokenStream, constants: &[syn::ConstParam]) -> TokenStream {
        let constants = constants.iter().map(|syn::ConstParam { ident, ty, .. }| quote!(const #ident: #ty));
        let (head, number) = match self {
            Self::Generic => (quote!(fn #generic), quote!(__A: __psi::Number)),
            _ => (quote!(const fn #constant), quote!(const __D: usize)),
        };
        quote!(#head<#number #(, #constants)*>)
    }

    /// The argument by which a callee learns the number type.
    fn caller(self) -> TokenStream {
        let number = self.number();
        quote!(__psi::Caller::<#number>)
    }

    /// A lifted value to be overwritten, of whichever type is needed.
    fn blank(self) -> TokenStream {
        self.choose(quote!(__psi::Lifted::<__A>::blank()), quote!(__psi::Blank::BLANK))
    }

    /// The last argument of each.
    fn path(self) -> TokenStream {
        let ty = self.path_type();
        quote!(__path: #ty)
    }

    fn path_type(self) -> TokenStream {
        let lanes = self.lanes();
        quote!(&mut __psi::Path<#lanes>)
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
