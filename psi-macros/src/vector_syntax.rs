//! The ways to spell a new `Vec`, and the probes by which the compiler checks that each is the standard one.

use crate::methods::{CHANGING_SLICES, OF_VECTORS, READING_SLICES, find};
use crate::model::located;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprPath, Macro, Path, parse_quote_spanned};

/// A function that makes a `Vec`.
#[derive(Clone, Copy)]
pub(crate) enum Constructor {
    New,
    WithCapacity,
    /// What `vec![a, b]` has become.
    Elements,
    /// What `vec![element; len]` has become.
    Copies,
}

/// The path without its generic arguments, and without the crate if that is a standard one.
fn spelling(path: &Path) -> String {
    let names: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let skipped = usize::from(matches!(&names[..], [root, _, ..] if root == "std" || root == "alloc"));
    names[skipped..].join("::")
}

impl Constructor {
    pub(crate) fn named(function: &ExprPath) -> Option<Self> {
        match spelling(&function.path).as_str() {
            _ if function.qself.is_some() => None,
            "Vec::new" | "vec::Vec::new" => Some(Self::New),
            "Vec::with_capacity" | "vec::Vec::with_capacity" => Some(Self::WithCapacity),
            "__psi::vec_of_elements" => Some(Self::Elements),
            "__psi::vec_of_copies" => Some(Self::Copies),
            _ => None,
        }
    }
}

/// Turns each `vec!` into a call, so that its elements are expressions like any other. Gives whether the body may make
/// a `Vec` in any way.
pub(crate) fn expand_macros(body: &mut Block) -> bool {
    let mut expander = Expander { makes_vector: false };
    expander.visit_block_mut(body);
    expander.makes_vector
}

struct Expander {
    makes_vector: bool,
}

fn as_call(call: &Macro) -> Option<Expr> {
    let name = &call.path.segments.last().filter(|_| spelling(&call.path) == "vec")?.ident;
    let (tokens, here) = (&call.tokens, located(name.span()));
    // The function's name has the span of the macro's, which the probe needs to look the macro up.
    let [elements, copies] = ["vec_of_elements", "vec_of_copies"].map(|function| Ident::new(function, name.span()));
    Some(match syn::parse2(quote!([#tokens])).ok()? {
        Expr::Repeat(syn::ExprRepeat { expr, len, .. }) => parse_quote_spanned!(here=> __psi::#copies(#expr, #len)),
        array => parse_quote_spanned!(here=> __psi::#elements(#array)),
    })
}

impl VisitMut for Expander {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Expr::Macro(call) = expr
            && let Some(call) = as_call(&call.mac)
        {
            *expr = call;
        }
        self.makes_vector |= makes_vector(expr);
        visit_mut::visit_expr_mut(self, expr);
    }
}

fn makes_vector(expr: &Expr) -> bool {
    match expr {
        Expr::Path(function) => Constructor::named(function).is_some(),
        Expr::MethodCall(call) => call.method == "collect" || call.method == "to_vec",
        _ => false,
    }
}

/// If `expr` is taken to make a `Vec`: the same expression, in a form that compiles only if it makes a standard one.
pub(crate) fn probed(expr: &Expr) -> Option<TokenStream> {
    let Expr::Path(function) = expr else {
        let Expr::MethodCall(call) = expr else { return None };
        let here = located(call.method.span());
        return makes_vector(expr).then(|| quote_spanned!(here=> ::core::convert::identity::<__psi::Vec<_>>(#expr)));
    };
    let name = &function.path.segments.last()?.ident;
    let here = located(name.span());
    Some(match Constructor::named(function)? {
        Constructor::New | Constructor::WithCapacity => {
            quote_spanned!(here=> __psi::like(__psi::Vec::#name, #function))
        }
        Constructor::Elements | Constructor::Copies => {
            let (vec, function) = (Ident::new("vec", name.span()), function.to_token_stream());
            quote!(({ use __psi::shadow::vec_macro::*; let _ = #vec![0.0]; #function }))
        }
    })
}

/// The further probes that a method of slices or of `Vec`s needs, in the form of `checked_copy::places`. Each passes on
/// a receiver of any other type.
pub(crate) fn places(method: &str, has_vectors: bool, is_dispatched: bool) -> Vec<(&'static str, &'static str)> {
    const VECTOR: [(&str, &str); 2] = [("vector_reference", "BeforeDeref"), ("vector", "BeforeUnsize")];
    const ARRAY: [(&str, &str); 2] = [("array_reference", "BeforeDeref"), ("array", "BeforeUnsize")];
    const SLICE: [(&str, &str); 1] = [("slice_reference", "BeforeDeref")];
    let is_in = |list| find(list, method).is_some();
    match method {
        _ if is_in(OF_VECTORS) => vec![("vector", "BeforeMutableBorrow")],
        _ if is_in(CHANGING_SLICES) => [ARRAY, VECTOR].concat(),
        _ if is_in(READING_SLICES) || is_dispatched && is_in("first last get") => {
            [&ARRAY[..], &VECTOR, &SLICE].concat()
        }
        // These are methods of the slice that a `Vec` derefs to.
        "iter_mut" | "swap" | "last" => VECTOR.into(),
        "iter" | "windows" | "to_vec" | "partition_point" | "first" | "get" if has_vectors => VECTOR.into(),
        _ => Vec::new(),
    }
}
