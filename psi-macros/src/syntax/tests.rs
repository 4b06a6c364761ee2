//! Pins the syntax that the passes give, for what the tests of the language cannot run.

use super::cfg::{self, Resolution};
use super::generics::{at_f64, instantiate};
use super::macros::Macros;
use crate::errors::Errors;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, Item, ItemFn, parse_quote};

fn text(syntax: impl ToTokens) -> String {
    syntax.to_token_stream().to_string().replace(' ', "")
}

#[test]
fn a_predicate_is_asked_once_and_only_where_it_matters() {
    let item = quote! {
        mod m {
            struct S { #[cfg(a)] x: f64, #[cfg_attr(a, cfg(b), doc = "y")] y: f64 }
            enum E { #[cfg(b)] A, B(#[cfg(b)] f64) }
            #[cfg(b)] fn gone() { #[cfg(c)] let x = 1; }
            impl S { #[cfg(b)] fn f() {} #[cfg(a)] fn g() -> S { S { #[cfg(a)] x: 1.0, #[cfg(b)] y: 2.0 } } }
        }
    };
    let Resolution::Again(again) = cfg::resolve(quote!(__cfg(false) crate = psi), item.clone()) else { panic!("done") };
    let attributes = quote! {
        #[cfg_attr(a, psi::inclusion(__cfg(false true) crate = psi))]
        #[cfg_attr(not(a), psi::inclusion(__cfg(false false) crate = psi))]
    };
    assert_eq!(text(again), text(quote!(#attributes #item)));
    let Resolution::Done { options, item } = cfg::resolve(quote!(__cfg(false true) const), item) else {
        panic!("again")
    };
    let expected = quote! { mod m { struct S { x: f64, } enum E { B() } impl S { fn g() -> S { S { x: 1.0, } } } } };
    assert_eq!((text(options), text(item)), ("const".into(), text(expected)));
}

fn declared(definition: TokenStream) -> Macros {
    let mut macros = Macros::default();
    macros.declare(&parse_quote!(#definition));
    macros
}

#[test]
fn a_macro_stamps_out_items_and_methods() {
    let macros = declared(quote! {
        macro_rules! operators {
            ($($name:ident $method:ident $op:tt),* for $ty:ty) => {$(
                impl $crate::$name for $ty { operators!(@method $method $op); }
            )*};
            (@method $method:ident $op:tt) => { fn $method(self, other: Self) -> Self { Self(self.0 $op other.0) } };
        }
    });
    let items = macros.expand_items(&parse_quote!(operators!(Add add +, Shl shl << for V<f64>))).unwrap();
    let expected = quote! {
        impl crate::Add for V<f64> { fn add(self, other: Self) -> Self { Self(self.0 + other.0) } }
        impl crate::Shl for V<f64> { fn shl(self, other: Self) -> Self { Self(self.0 << other.0) } }
    };
    assert_eq!(text(quote!(#(#items)*)), text(expected));
    assert_eq!(macros.expand_impl_items(&parse_quote!(operators!(@method sub -))).unwrap().len(), 1);
    assert!(macros.expand_items(&parse_quote!(unknown!())).is_none());
}

#[test]
fn every_specifier_takes_its_fragment() {
    let macros = declared(quote! {
        macro_rules! all {
            (#[$m:meta] $v:vis $f:ident $l:lifetime $p:pat_param | $t:ty, $path:path,
             $s:stmt; $n:literal $b:block $i:item) => {
                #[$m] $v fn $f<$l>($p: &$l $t) { $i $s $path($n); $b }
            };
        }
    });
    let call = parse_quote!(all!(#[inline(never)] pub(crate) f 'a [x, _] | [f64; 2], a::g, let y = x; -1 {} struct S;));
    let expected = quote!(
        #[inline(never)]
        pub(crate) fn f<'a>([x, _]: &'a [f64; 2]) {
            struct S;
            let y = x;
            a::g(-1);
            {}
        }
    );
    assert_eq!(text(&macros.expand_items(&call).unwrap()[0]), text(expected));
}

#[test]
fn an_argument_does_not_capture_the_item_that_a_modules_macro_names() {
    let macros = declared(quote!(
        macro_rules! scaled {
            ($x:expr) => {
                scale($x)
            };
        }
    ));
    let mut function: ItemFn = parse_quote!(
        fn f(scale: f64) -> f64 {
            scaled!(scale)
        }
    );
    macros.expand_in(&mut function, &mut Errors::default());
    assert_eq!(
        text(function),
        text(quote!(
            fn f(__scale_2_0: f64) -> f64 {
                (scale(__scale_2_0))
            }
        ))
    );
}

#[test]
fn a_macro_that_a_macro_defines_keeps_its_hygiene() {
    let mut macros = declared(quote! {
        macro_rules! define { ($v:ident) => { macro_rules! inner { () => {{ let $v = 1.0; let x = 2.0; $v }}; } }; }
    });
    let [Item::Macro(inner)] = &macros.expand_items(&parse_quote!(define!(x))).unwrap()[..] else { panic!("no macro") };
    macros.declare(inner);
    let mut function: ItemFn = parse_quote!(
        fn f() -> f64 {
            inner!()
        }
    );
    macros.expand_in(&mut function, &mut Errors::default());
    assert_eq!(
        text(function.block),
        text(quote!({
            ({
                let x = 1.0;
                let __x_6_1 = 2.0;
                x
            })
        }))
    );
}

#[test]
fn closures_are_written_in_place_and_lengths_stay() {
    let mut function: ItemFn = parse_quote! {
        fn f<'a, F, const N: usize>(g: &F, x: &'a [T; N], y: impl Into<f64>) -> Pair<T> where F: Fn(T) -> T + Copy {}
    };
    let outer: Generics = parse_quote!(<T: Float>);
    assert!(instantiate(&mut function, &outer, &mut Errors::default()).instantiated);
    let expected = quote!(fn f<'a, const N: usize>(g: &impl Fn(f64) -> f64, x: &'a [f64; N], y: f64) -> Pair<f64>);
    assert_eq!(text(function.sig), text(expected));
    let mut ty = parse_quote!(Mul<Pair<T>, Output = T>);
    at_f64(&mut ty, &outer);
    assert_eq!(text(ty), "Mul<Pair<f64>,Output=f64>");
}

#[test]
fn conversions_become_casts() {
    let cases = [
        (quote!(From<f32>), quote!(T::from(-0.1)), quote!((-0.1_f32 as f64))),
        (quote!(From<f32> + From<f64>), quote!(T::from(0.1)), quote!((0.1_f64))),
        (quote!(Copy), quote!(T::from_f32(1e-3).expect("fits")), quote!((1e-3_f32 as f64))),
        (quote!(Copy), quote!(T::from(0x10)?), quote!(Some((16.0_f64))?)),
        (quote!(Copy), quote!(T::from(n).ok_or(Overflow)), quote!(Some(((n) as f64)).ok_or(Overflow))),
        (quote!(Copy), quote!(na::convert(0.5)), quote!((0.5_f64))),
        (quote!(Copy), quote!(na::convert::<_, Vector<T>>(v)), quote!(na::convert::<_, Vector<f64>>(v))),
        (quote!(Copy), quote!(convert(0.5)), quote!(convert(0.5))),
        (quote!(Shape), quote!(x.area()), quote! { use Shape as _; x.area() }),
    ];
    for (bounds, body, expected) in cases {
        let mut function: ItemFn = parse_quote!(fn f<T: #bounds>() { #body });
        instantiate(&mut function, &Generics::default(), &mut Errors::default());
        assert_eq!(text(function.block), text(quote!({ #expected })));
    }
}
