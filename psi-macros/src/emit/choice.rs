//! Choices, and the loop that runs a body once for each way through them.

use super::Form;
use super::control::{Emitter, overwrite};
use crate::model::{Cast, Var};
use crate::types::{Kind, Ty};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Runs `body`, which gives an array of `number`s, once for each way through its choices, and joins the results.
///
/// Only a tracked `number` knows that a run is undefined, and keeps its placeholder out of the enclosure.
pub(super) fn joining_array(form: Form, number: &TokenStream, body: TokenStream) -> TokenStream {
    let join = overwrite(quote!(__new.1), 0, |i| quote!(#number::join(__new.1[#i], __new.0, __old.1[#i], __old.0)));
    joining(form, body, join, quote!([#number::anything(); _]), None)
}

/// `join` joins `__new` and `__old`, each a region and a result. `anything` is the result where the runs give up.
/// If there is a `condition`, which is a constant, the loop is needed only where it holds.
fn joining(
    form: Form,
    body: TokenStream,
    join: TokenStream,
    anything: TokenStream,
    condition: Option<TokenStream>,
) -> TokenStream {
    let lanes = form.lanes();
    let begin = quote!(__psi::Runs::<#lanes>::begin);
    let (begin, shortcut) = match condition {
        Some(condition) => (
            quote!(__psi::Runs::<#lanes>::begin_if(#condition, __path)),
            quote!(if !#condition { break '__runs __value; }),
        ),
        None => (quote!(#begin(__path)), quote!()),
    };
    quote!('__runs: {
        let (mut __runs, mut __joined) = (#begin, ::core::option::Option::None);
        let __old = loop {
            let __value = { #body };
            #shortcut
            let mut __new = (__path.region, __value);
            if let ::core::option::Option::Some(__old) = __joined.replace(__new) {
                __new = (__new.0.union(__old.0), #join);
            }
            __joined = match __runs.advance(__path) {
                __psi::AfterRun::Continue => ::core::option::Option::Some(__new),
                __psi::AfterRun::Restart => ::core::option::Option::None,
                __psi::AfterRun::Finish => break __new,
            };
        };
        let __abandoned = __runs.finish(__path);
        if __abandoned.is_reached() {
            let __new = __psi::like(__old, (__abandoned, #anything));
            #join
        } else {
            __old.1
        }
    })
}

impl Emitter<'_> {
    /// Like [`joining_array`], for a body whose result has the type `ty`, which is made of reals.
    pub(super) fn joining(&self, ty: Ty, body: TokenStream) -> TokenStream {
        let (number, join) = (self.form.number(), self.join(ty, quote!(__new.1), quote!(__old.1), 0));
        joining(
            self.form,
            body,
            join,
            self.uniform(ty, &quote!(#number::anything())),
            self.callees_may_choose.then(|| quote!(__chooses)),
        )
    }

    /// `value`, of the type `from`, as one of the type `to`. Each of its `bool`s is what this run chooses.
    pub(super) fn decided(&self, value: TokenStream, from: Ty, to: Ty, depth: usize) -> TokenStream {
        match (self.types.kind(from), self.types.kind(to)) {
            (Kind::Bool, _) if self.flow.is_undecided(from, self.types) => {
                self.known(quote!(__path.choose(#value)), to)
            }
            (Kind::Bool, _) => self.known(value, to),
            (Kind::Tuple { fields: from, .. }, Kind::Tuple { fields: to, .. }) => {
                let fields = from.iter().zip(to).zip((0..).map(syn::Index::from));
                let fields = fields.map(|((&from, &to), k)| self.decided(quote!(#value.#k), from, to, depth));
                quote!((#(#fields,)*))
            }
            (&Kind::Array(from), &Kind::Array(to)) if self.types.holds(from, &Kind::Bool) => {
                let zero = self.zero(to);
                let zeros = quote!(__psi::filled(&#value, #zero));
                overwrite(zeros, depth, |i| self.decided(quote!(#value[#i]), from, to, depth + 1))
            }
            _ => value,
        }
    }

    /// A limit that is no float is rounded outward, which only tells more integers apart.
    pub(super) fn cast(&self, Cast { real, rust, limits: [min, max] }: &Cast) -> TokenStream {
        let [min, max] = [(min, quote!(MIN), quote!(0)), (max, quote!(MAX), quote!(1))].map(|(limit, end, side)| {
            let of_type = quote!(::core::primitive::#rust::#end);
            match limit {
                Some(limit) => quote!(__psi::rounded(__psi::like(#of_type, #limit) as f64).#side),
                None => quote!(#of_type as f64),
            }
        });
        let (cast, real) = (self.form.choose(quote!(cast::<__A>), quote!(const_cast::<__D>)), self.atom(real));
        quote!(__psi::#cast(#real, (#min, #max), __path))
    }

    pub(super) fn preimage(&self, cast: Var, rounding: &str) -> TokenStream {
        let (number, rounding) = (self.form.number(), format_ident!("{rounding}"));
        quote!({ let (__lo, __hi) = #cast.#rounding(); #number::constant(__lo, __hi) })
    }
}
