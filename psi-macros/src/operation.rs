//! `#[operation]`, with which `psi-core` states everything about one operation in one `impl` block.
//!
//! The module `elementary` of that crate describes the block and the options.

use crate::kernel;
use crate::methods::{self, RealMethod};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::Parser;
use syn::{Error, Expr, FnArg, Ident, ImplItem, ItemImpl, Signature, parse_quote};

#[derive(Default)]
struct Options {
    marker: Option<Ident>,
    runs_in_const: bool,
    /// It is a free function, so the table of methods does not list it.
    is_free: bool,
    is_whole: bool,
    no_interval_method: bool,
    /// The function that the method of `Interval` runs in place of the value rule.
    interval_rule: Option<Expr>,
}

impl Options {
    fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let mut options = Self::default();
        let parser = syn::meta::parser(|option| {
            match option.path.require_ident()? {
                word if word == "const" => options.runs_in_const = true,
                word if word == "free" => options.is_free = true,
                word if word == "whole" => options.is_whole = true,
                word if word == "no_interval_method" => options.no_interval_method = true,
                word if word == "interval" => options.interval_rule = Some(option.value()?.parse()?),
                word if options.marker.is_none() => options.marker = Some(word.clone()),
                _ => {
                    return Err(
                        option.error("expected `const`, `free`, `whole`, `interval = ..` or `no_interval_method`")
                    );
                }
            }
            Ok(())
        });
        parser.parse2(tokens)?;
        Ok(options)
    }
}

pub(crate) fn expand(options: TokenStream, mut block: ItemImpl) -> syn::Result<TokenStream> {
    let options = Options::parse(options)?;
    let (docs, whole) = (std::mem::take(&mut block.attrs), block.impl_token.span);
    let Some(value) = kernel::methods(&mut block).next().map(|rule| rule.sig.clone()) else {
        return Err(Error::new(whole, "the first function of an operation is its value rule"));
    };
    // The value rule takes `self`, any second operand, and the path.
    let second = value.inputs.iter().nth(1).filter(|_| value.inputs.len() == 3);
    let name = &value.ident;
    let marker = checked_marker(name, &options)?;

    let (mut forwarded, mut has_joint_rule, mut has_taylor_rule) = (Vec::new(), false, false);
    for (k, rule) in kernel::methods(&mut block).enumerate() {
        let in_trait = if k == 0 { format_ident!("value") } else { rule.sig.ident.clone() };
        if k > 0 {
            rule.sig.ident = format_ident!("{name}_{in_trait}");
        }
        rule.vis = parse_quote!(pub(crate));
        has_joint_rule |= in_trait == "value_and_slope";
        has_taylor_rule |= in_trait == "taylor";
        forwarded.push(forward(&in_trait, &rule.sig));
    }
    forwarded.extend(options.is_whole.then(|| {
        quote!(
            const IS_WHOLE: bool = true;
        )
    }));
    let arity = if second.is_some() { quote!(Binary) } else { quote!(Unary) };
    let rules = if options.runs_in_const {
        // Const evaluation has no tape, and so needs only the value and the derivatives.
        let mut for_tape = block.clone();
        (block.items, for_tape.items) = block.items.into_iter().partition(|rule| !serves_the_tape(name, rule));
        let (shared, for_tape) = (kernel::expand(block), kernel::for_lanes(for_tape));
        quote!(#shared #for_tape)
    } else {
        kernel::for_lanes(block)
    };
    let const_rule = options.runs_in_const.then(|| const_rule(name, second.is_some(), has_joint_rule));
    let const_apply = options.runs_in_const.then(|| const_apply(name, second.is_some(), has_taylor_rule));
    let method = (!options.no_interval_method).then(|| interval_method(name, second, &docs, &options));
    Ok(quote! {
        #(#docs)*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(unreachable_pub)]
        pub struct #marker;

        impl crate::elementary::#arity for #marker { #(#forwarded)* }
        impl #marker { #const_rule #const_apply }
        #rules
        #method
    })
}

/// Whether a rule of the operation `name` is one of those that only the tape uses.
fn serves_the_tape(name: &Ident, rule: &ImplItem) -> bool {
    let ImplItem::Fn(rule) = rule else { return false };
    ["reverse", "curvature", "deviation", "growth"].iter().any(|job| rule.sig.ident == format!("{name}_{job}"))
}

/// The marker's name, if the operation agrees with its line in the table of methods.
fn checked_marker<'a>(name: &Ident, options: &'a Options) -> syn::Result<&'a Ident> {
    let (text, expected) = (name.to_string(), methods::marker(&name.to_string()));
    let Some(marker) = options.marker.as_ref().filter(|marker| **marker == expected) else {
        return Err(Error::new(name.span(), format!("the first option must be the marker's name, `{expected}`")));
    };
    let agrees = match RealMethod::named(&text) {
        Some(method) => method.has(methods::CONST) == options.runs_in_const,
        // `%` is an operator, and always runs in `const`.
        None if text == "rem" => options.runs_in_const,
        None => options.is_free && methods::find(methods::EXPORTED, &text).is_some(),
    };
    let message = "psi-macros/src/methods.rs must list this operation, with `CONST` exactly if it has `const` here";
    if agrees { Ok(marker) } else { Err(Error::new(name.span(), message)) }
}

/// The trait's method `in_trait`, which calls the method of `Bounds` that has this signature.
fn forward(in_trait: &Ident, rule: &Signature) -> TokenStream {
    let types = rule.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(argument) => Some(spell_out_self(argument.ty.to_token_stream())),
        FnArg::Receiver(_) => None,
    });
    let types: Vec<_> = types.collect();
    let names: Vec<_> = (0..types.len()).map(|k| format_ident!("argument{k}")).collect();
    let (method, output) = (&rule.ident, spell_out_self(rule.output.to_token_stream()));
    let (declared, passed) = rule.receiver().map(|_| (quote!(x: Bounds<V>,), quote!(x,))).unwrap_or_default();
    quote! {
        #[inline(always)]
        fn #in_trait<V: Lanes>(self, #declared #(#names: #types),*) #output {
            Bounds::<V>::#method(#passed #(#names),*)
        }
    }
}

fn spell_out_self(tokens: TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(word) if word == "Self" => quote!(Bounds<V>),
        TokenTree::Group(group) => Group::new(group.delimiter(), spell_out_self(group.stream())).into_token_stream(),
        token => token.into_token_stream(),
    };
    tokens.into_iter().map(replace).collect()
}

/// What const evaluation calls in place of the trait.
fn const_rule(name: &Ident, is_binary: bool, has_joint_rule: bool) -> TokenStream {
    let [slope, slopes, joint] = ["slope", "slopes", "value_and_slope"].map(|rule| format_ident!("{name}_{rule}"));
    let (second, derivative) =
        if is_binary { (quote!(y: Bounds<f64>,), quote!([Bounds<f64>; 2])) } else { (quote!(), quote!(Bounds<f64>)) };
    let body = match (is_binary, has_joint_rule) {
        (true, _) => quote! {
            let value = x.#name(y, path);
            (value, if needs_slope { x.#slopes(y, value) } else { [value; 2] })
        },
        (false, true) => quote!(x.#joint(path)),
        (false, false) => quote! {
            let value = x.#name(path);
            (value, if needs_slope { x.#slope(value) } else { value })
        },
    };
    quote! {
        /// The value and the derivative, for const evaluation. The latter means nothing unless `needs_slope`.
        #[inline]
        #[allow(unused_variables)]
        pub const fn const_rule(
            x: Bounds<f64>, #second needs_slope: bool, path: &mut Path<f64>,
        ) -> (Bounds<f64>, #derivative) {
            #body
        }
    }
}

/// The operation on the numbers of const evaluation, which carry either a gradient or Taylor coefficients.
fn const_apply(name: &Ident, is_binary: bool, has_taylor_rule: bool) -> TokenStream {
    let (jet, operands) = (quote!(crate::algebra::Jet<f64, D>), &[quote!(x), quote!(y)][..1 + usize::from(is_binary)]);
    let (taylor, expansion) = (format_ident!("{name}_taylor"), quote!(crate::taylor::Expansion::<f64>));
    let [at, over] = [quote!(at), quote!(over)].map(|series| match has_taylor_rule {
        true => quote!(Bounds::<f64>::#taylor(#(&#operands.#series,)* #series)),
        false => quote!(crate::taylor::Series::<f64>::rough(#series)),
    });
    let (both, chained) = match is_binary {
        true => (quote!([&x, &y], slope), quote!(x.chain_both(&y, value, slope))),
        false => {
            (quote!([&x, &#expansion::constant(Bounds::<f64>::point(0.0))], [slope; 2]), quote!(x.chain(value, slope)))
        }
    };
    quote! {
        /// The operation, for const evaluation.
        #[inline]
        pub const fn const_apply<const D: usize>(#(#operands: #jet,)* path: &mut Path<f64>) -> #jet {
            if const { D == crate::algebra::PACKED } && (#(#operands.is_packed())||*) {
                #(let #operands = #operands.unpacked().tightened();)*
                let (over, slope) = Self::const_rule(#(#operands.over.value(),)* true, path);
                let at = Self::const_rule(#(#operands.at.value(),)* false, &mut Path::<f64>::start()).0;
                let by_rule = #expansion { at: #at, over: #over };
                return <#jet>::packed(#expansion::of_operation(by_rule, #both, path.smooth()));
            }
            let (value, slope) = Self::const_rule(#(#operands.value,)* #(#operands.uses)|* != 0, path);
            #chained
        }
    }
}

fn interval_method(name: &Ident, second: Option<&FnArg>, docs: &[syn::Attribute], options: &Options) -> TokenStream {
    let rule = match &options.interval_rule {
        Some(rule) => quote!(#rule),
        None => quote!(Bounds::<crate::simd::Portable>::#name),
    };
    let method = match second {
        Some(FnArg::Typed(syn::PatType { pat, .. })) => quote! {
            ///
            /// # Panics
            /// If the argument is not an interval, as [`Interval::new`](Self::new) does.
            #[track_caller]
            pub fn #name(self, #pat: impl crate::interval::IntoInterval) -> Self {
                let operands = [self, crate::interval::convert::from_ends(#pat.ends())];
                Self::apply(operands, |[x, y], path| #rule(x, y, path))
            }
        },
        _ => quote!(pub fn #name(self) -> Self { Self::apply([self], |[x], path| #rule(x, path)) }),
    };
    quote!(impl crate::interval::Interval { #[must_use] #(#docs)* #method })
}
