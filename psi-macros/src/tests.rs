//! Pins what the attribute expands to.

use quote::quote;
use syn::{Expr, ImplItem, Item, Stmt};

/// The rewritten body of a function, as it would be formatted.
fn rewritten(function: proc_macro2::TokenStream) -> String {
    let file: syn::File = syn::parse2(crate::item::expand(quote!(), function)).unwrap();
    let [Item::Fn(_), Item::Struct(_), Item::Const(impls)] = &file.items[..] else { panic!("an error was reported") };
    let Expr::Block(impls) = &*impls.expr else { panic!("no block") };
    let Stmt::Item(Item::Impl(hidden)) = &impls.block.stmts[1] else { panic!("no impl") };
    let body = hidden.items.iter().find(|item| matches!(item, ImplItem::Fn(body) if body.sig.ident == "__psi_body"));
    prettyplease::unparse(&syn::parse_quote!(#body))
}

#[test]
fn subtraction_and_division_go_through_e4_as_the_docs_show() {
    let expansion = rewritten(quote! {
        fn f(x: f64, y: f64) -> f64 {
            (x - y) * (x - y) / y
        }
    });
    let expected = "\
#[inline(always)]
fn __psi_body<__A: __psi::Number>(
    __v0: __A,
    __v1: __A,
    __path: &mut __psi::Path<__A::Lanes>,
) -> __A {
    let __v2 = __v0 + __A::times_e4(__v1);
    let __v3 = __A::square(__v2);
    let __v4 = __v3 * __A::pow_e4(__v1, __path);
    __v4
}
";
    assert_eq!(expansion, expected);
    assert!(include_str!("../../docs/language.md").contains(expected));
}

#[test]
fn a_step_is_computed_once_but_never_moved_out_of_its_arm() {
    let expansion = rewritten(quote! {
        fn f(x: f64, y: f64) -> f64 {
            let twice = |z: f64| z.exp() + z.exp();
            let arm = if y > 0.0 { x.exp() * x.sqrt() } else { 0.0 };
            twice(x) + arm + x.sqrt() + x.sqrt() + y.ln() + if x > 1.0 { y.ln() } else { 0.0 }
        }
    });
    let count = |method| expansion.matches(method).count();
    assert_eq!([count("op::Exp,"), count("op::Sqrt,"), count("op::Ln,")], [2, 2, 1]);
}

#[test]
fn only_a_function_that_may_drop_an_undefined_value_is_tracked() {
    let is_tracked = |body| {
        let function = quote!(fn f(x: f64, y: f64) -> (f64, f64) { #body });
        crate::item::expand(quote!(), function).to_string().contains("Tracked")
    };
    assert!(!is_tracked(quote!((x * x - y * y * x.exp(), (y / (1.0 + x) - OFFSET).powi(2).sqrt()))));
    assert!(!is_tracked(quote!((if x > y { x } else { y.exp() }, x.ln().max(y)))));
    assert!(is_tracked(quote!(let root = x.sqrt(); (if x > 0.0 { root } else { 0.0 }, y))));
    assert!(is_tracked(quote!((x.max(SEED), y))));
}
