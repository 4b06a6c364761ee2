//! Rewrites the conversions to and from a float parameter as casts.

use super::body::{Owner, Rewriter, bare, path_of};
use super::parameters::{is_among, name_of};
use crate::model::located;
use crate::shape::is_integer;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{
    Expr, ExprCall, ExprMethodCall, ExprPath, GenericArgument, Lit, LitFloat, PathArguments, Type, UnOp, parse_quote,
    parse_quote_spanned,
};

/// The names, besides `from_f64` and its kin, that crates give to the function of a float that converts a number.
const CONVERTERS: &str = "c cast constant from from_real from_subset lit literal new of";

/// The methods that show their receiver to be an `Option`.
const OPTION_METHODS: &str = "and_then filter is_none is_some map map_or map_or_else ok_or ok_or_else unwrap_or unwrap_or_default \
    unwrap_or_else";

/// Exact in neither `f32` nor an integer, so that a conversion through one of those is found out.
const SAMPLE: f64 = 2.1;

fn is_number(name: &Ident) -> bool {
    is_integer(name) || is_among("f32 f64", name)
}

/// The type in a name such as `from_f32` or `to_usize`.
fn type_after(prefix: &str, name: &Ident) -> Option<Ident> {
    let text = name.to_string();
    let ty = text.strip_prefix(prefix).filter(|ty| ty.starts_with(['f', 'i', 'u']))?;
    Some(Ident::new(ty, located(name.span()))).filter(is_number)
}

/// The number in a literal, which may be negated.
fn literal(expr: &Expr) -> Option<(TokenStream, &Lit)> {
    match bare(expr) {
        Expr::Lit(syn::ExprLit { lit: lit @ (Lit::Float(_) | Lit::Int(_)), .. }) => Some((quote!(), lit)),
        Expr::Unary(syn::ExprUnary { op: minus @ UnOp::Neg(_), expr, .. }) => {
            literal(expr).map(|(sign, lit)| (quote!(#minus #sign), lit))
        }
        _ => None,
    }
}

/// A literal of type `source` as an `f64`. It stays a literal, so that its decimal is enclosed.
fn literal_as_f64(expr: &Expr, source: Option<&Ident>) -> Option<Expr> {
    let (sign, lit) = literal(expr)?;
    let (digits, single) = match lit {
        Lit::Float(float) => (float.base10_digits(), source.is_some_and(|source| source == "f32")),
        Lit::Int(integer) => (integer.base10_digits(), false),
        _ => return None,
    };
    let single = single || lit.suffix() == "f32";
    let (minus, digits) = digits.strip_prefix('-').map_or((quote!(), digits), |digits| (quote!(-), digits));
    let digits = digits.trim_end_matches('.');
    let point = if digits.contains(['.', 'e', 'E']) { "" } else { ".0" };
    let number = LitFloat::new(&format!("{digits}{point}_{}", if single { "f32" } else { "f64" }), lit.span());
    Some(if single { parse_quote!((#sign #minus #number as f64)) } else { parse_quote!((#sign #minus #number)) })
}

/// `operand` as an `f64`, with its own type stated if that is known.
fn cast(operand: &Expr, source: Option<&Ident>, here: Span) -> Expr {
    literal_as_f64(operand, source).unwrap_or_else(|| match source {
        Some(source) => parse_quote_spanned!(here=> ({ let __value: #source = #operand; __value as f64 })),
        None => parse_quote_spanned!(here=> ((#operand) as f64)),
    })
}

/// What a checked conversion to an integer gives at some points. NaN stands for `None`.
fn truncations() -> [(f64, TokenStream); 3] {
    [(2.75, quote!(2)), (-0.75, quote!(0)), (1e40, quote!(f64::NAN))]
}

/// Whether the integer type `target` holds `__value` once it is truncated.
fn fits_in(target: &Ident) -> TokenStream {
    quote!(__value > #target::MIN as f64 - 1.0 && __value < #target::MAX as f64 + 1.0)
}

impl Rewriter<'_> {
    /// Rewrites a conversion that gives a number, at once or through `unwrap` or `expect`.
    pub(super) fn conversion(&mut self, expr: &Expr) -> Option<Expr> {
        match expr {
            _ if self.parameters.floats.is_empty() => None,
            Expr::MethodCall(call) if is_among("expect unwrap", &call.method) => self.optional(&call.receiver),
            Expr::MethodCall(call) => self.converting_method(call, false),
            Expr::Call(call) => self.converting_function(call, false),
            _ => None,
        }
    }

    /// The number in the `Option` that a conversion gives.
    fn optional(&mut self, expr: &Expr) -> Option<Expr> {
        match bare(expr) {
            Expr::MethodCall(call) => self.converting_method(call, true),
            Expr::Call(call) => self.converting_function(call, true),
            _ => None,
        }
    }

    /// `<isize as NumCast>::from(x)`, or the same for another integer type, as an `Option`. The operand may be an
    /// integer too, so it is compared as a real, which is exact up to 2⁵³ and leaves the test open beyond.
    pub(super) fn cast_to_integer(&mut self, call: &ExprCall) -> Option<Expr> {
        let (path, [operand]) = (path_of(&call.func)?, call.args.iter().collect::<Vec<_>>()[..].try_into().ok()?);
        let target = name_of(&path.qself.as_ref()?.ty).filter(|name| is_integer(name))?;
        let mut names = path.path.segments.iter().rev().map(|segment| &segment.ident);
        (names.next()? == "from" && names.next()? == "NumCast").then_some(())?;
        for (x, outcome) in truncations() {
            self.checks.add(quote!(__psi::check_exactly(#path(#x), #outcome, "NumCast::from");));
        }
        let (operand, fits) = (self.rewritten(operand), fits_in(target));
        Some(parse_quote_spanned! {located(target.span())=> ({
            let __operand = #operand;
            let __value = __operand as f64;
            if #fits { Some(__operand as #target) } else { None }
        })})
    }

    /// If an expression shows that a conversion in it gives an `Option`, makes that a `Some` and visits the rest.
    pub(super) fn visit_around_option(&mut self, expr: &mut Expr) -> bool {
        let Some(number) = option_in(expr).and_then(|option| {
            let number = self.optional(option).filter(|_| !self.parameters.floats.is_empty())?;
            *option = parse_quote!(());
            Some(number)
        }) else {
            return false;
        };
        syn::visit_mut::visit_expr_mut(self, expr);
        option_in(expr).into_iter().for_each(|option| *option = parse_quote!(Some(#number)));
        true
    }

    /// Whether this is `cast` of num-traits or `convert` of nalgebra, with `f64` or no type stated as its target.
    fn is_free_converter(&self, path: &ExprPath, optional: bool) -> bool {
        let segments: Vec<_> = path.path.segments.iter().collect();
        let (Some((last, owner)), None) = (segments.split_last(), &path.qself) else { return false };
        let is_float = |name: &Ident| name == "f64" || self.parameters.is_float(name);
        let gives_float = match &last.arguments {
            PathArguments::AngleBracketed(list) => {
                matches!(list.args.last(), Some(GenericArgument::Type(ty)) if name_of(ty).is_some_and(is_float))
            }
            _ => true,
        };
        let is_field =
            ["ComplexField", "RealField"].iter().any(|name| self.parameters.has_trait(&format_ident!("{name}")));
        gives_float
            && match owner.first() {
                Some(krate) if optional => is_among("num num_traits", &krate.ident) && last.ident == "cast",
                Some(krate) => is_among("na nalgebra", &krate.ident) && last.ident == "convert",
                None if optional => last.ident == "cast",
                None => is_field && last.ident == "convert",
            }
    }

    /// The number types that the bounds say a float converts from.
    fn sources(&self, float: &Ident) -> Vec<Ident> {
        let from = self.parameters.bounds_named("From").map(|(target, _, source)| (source, target));
        let into = self.parameters.bounds_named("Into").map(|(source, _, target)| (source, target));
        let pairs = from.chain(into).filter(|(_, target)| name_of(target) == Some(float));
        pairs.filter_map(|(source, _)| name_of(source).filter(|name| is_number(name)).cloned()).collect()
    }

    /// `T::from(e)`, `T::from_f64(e)`, `NumCast::from(e)`, `convert(e)` and the like.
    fn converting_function(&mut self, call: &ExprCall, optional: bool) -> Option<Expr> {
        let (path, [argument]) = (path_of(&call.func)?, call.args.iter().collect::<Vec<_>>()[..].try_into().ok()?);
        let name = &path.path.segments.last()?.ident;
        let owner = match self.associated(path) {
            Some((owner, _)) if is_among(CONVERTERS, name) || type_after("from_", name).is_some() => Some(owner),
            None if self.is_free_converter(path, optional) => None,
            _ => return None,
        };
        let (borrow, operand) = match bare(argument) {
            Expr::Reference(reference) => (quote!(&), &*reference.expr),
            _ => (quote!(), argument),
        };
        let by_from = name == "from" && !optional;
        let sources = match owner {
            Some(Owner::Float(float)) if by_from => self.sources(float),
            _ => type_after("from_", name).into_iter().collect(),
        };
        let source = source_of(operand, &sources);
        let samples = match &sources[..] {
            _ if literal(operand).is_some() => vec![quote!(#operand)],
            [] if by_from => vec![quote!(__psi::sample(#SAMPLE))],
            [] => vec![quote!(#SAMPLE)],
            _ => sources.iter().map(|source| quote!(__psi::sample::<#source>(#SAMPLE))).collect(),
        };
        let target = match owner {
            Some(Owner::Float(_)) => quote!(_),
            _ if optional => quote!(::core::option::Option<f64>),
            _ => quote!(f64),
        };
        let text = name.to_string();
        for sample in samples {
            let assumed = literal_as_f64(operand, source).map_or(quote!(__sample), |literal| quote!(#literal));
            self.checks.add(quote! {
                let __sample = #sample;
                let __value: #target = #path(#borrow __sample);
                __psi::check_exactly(__value, #assumed, #text);
            });
        }
        Some(cast(&self.rewritten(operand), source, located(name.span())))
    }

    /// `x.to_f64()`, `x.into()`, `x.as_()`, `x.is_zero()` and the like.
    fn converting_method(&mut self, call: &ExprMethodCall, optional: bool) -> Option<Expr> {
        let (method, here) = (&call.method, located(call.method.span()));
        if !call.args.is_empty() || call.turbofish.is_some() {
            return None;
        }
        let result = match (method.to_string().as_str(), type_after("to_", method)) {
            (_, Some(target)) if optional || !is_integer(&target) => self.narrowed(method, &target),
            _ if optional => return None,
            ("is_zero" | "is_one", _) => {
                let value = f64::from(method == "is_one");
                let cases = [0.0, 1.0, 1e-300, 1.0 + f64::EPSILON].map(|x| (x, quote!(#x == #value)));
                self.checks.outcomes(method, &cases, self.parameters);
                quote!(__value == #value)
            }
            ("into", _) => return self.converted_by_into(&call.receiver, here),
            ("as_", _) => return self.converted_by_as(&call.receiver, here),
            _ => return None,
        };
        // The receiver may be a reference. Its stated type keeps out whatever the checks do not cover.
        let receiver = self.rewritten(&call.receiver);
        Some(parse_quote_spanned!(here=> ({ let __value: f64 = (#receiver).clone(); #result })))
    }

    /// What `to_f32`, `to_usize` and their kin give for `__value`. An integer must hold it once it is truncated.
    fn narrowed(&mut self, method: &Ident, target: &Ident) -> TokenStream {
        if !is_integer(target) {
            self.checks.outcomes(method, &[(SAMPLE, quote!(#SAMPLE as #target))], self.parameters);
            return quote!(__value as #target);
        }
        self.checks.outcomes(method, &truncations(), self.parameters);
        let fits = fits_in(target);
        quote! {
            ::core::assert!(#fits);
            __value as #target
        }
    }

    /// `x.into()` on an argument that was `Into<f64>`, and `0.5.into()` for a float that is `From<f64>`.
    fn converted_by_into(&mut self, receiver: &Expr, here: Span) -> Option<Expr> {
        let name = path_of(receiver).and_then(|path| path.path.get_ident());
        if name.is_some_and(|name| self.convertible.contains(name)) {
            for (source, path, target) in self.parameters.bounds_named("Into") {
                self.check_between(source, &quote!(<#source as #path>::into), target, "into");
            }
            return Some(cast(receiver, Some(&Ident::new("f64", here)), here));
        }
        literal(receiver)?;
        let mut floats = self.parameters.floats.iter().map(|float| (float, self.sources(float)));
        let (float, sources) = floats.find(|(_, sources)| !sources.is_empty())?;
        let number = literal_as_f64(receiver, source_of(receiver, &sources))?;
        self.checks
            .add(quote!(let __value: #float = (#receiver).into(); __psi::check_exactly(__value, #number, "into");));
        Some(number)
    }

    /// `x.as_()`, where a bound says that it is that of `AsPrimitive`. Its target is taken for a float.
    fn converted_by_as(&mut self, receiver: &Expr, here: Span) -> Option<Expr> {
        let bounds: Vec<_> = self.parameters.bounds_named("AsPrimitive").collect();
        bounds.first()?;
        for (source, path, target) in bounds {
            self.check_between(source, &quote!(<#source as #path>::as_), target, "as_");
        }
        Some(cast(&self.rewritten(receiver), None, here))
    }

    /// Checks a conversion that a bound promises, if it is from a number to a float.
    fn check_between(&mut self, source: &Type, function: &TokenStream, target: &Type, name: &str) {
        let is_float = |name: &Ident| name == "f64" || self.parameters.is_float(name);
        if name_of(source).is_some_and(|name| is_float(name) || is_number(name))
            && name_of(target).is_some_and(is_float)
        {
            self.checks.add(quote! {
                let __sample = __psi::sample::<#source>(#SAMPLE);
                __psi::check_exactly(#function(__sample), __sample, #name);
            });
        }
    }
}

/// The type of a conversion's operand, if the types that it may have settle it.
fn source_of<'a>(operand: &Expr, sources: &'a [Ident]) -> Option<&'a Ident> {
    let named = |name: &str| sources.iter().find(|source| *source == name);
    match sources {
        _ if literal(operand).is_some() => named("f64").or_else(|| named("f32")),
        [only] => Some(only),
        _ => None,
    }
}

/// The operand that an expression uses as an `Option`.
fn option_in(expr: &mut Expr) -> Option<&mut Expr> {
    let is_some =
        |pattern: &syn::Pat| matches!(pattern, syn::Pat::TupleStruct(variant) if variant.path.is_ident("Some"));
    match expr {
        Expr::Try(question) => Some(&mut question.expr),
        Expr::MethodCall(call) if is_among(OPTION_METHODS, &call.method) => Some(&mut call.receiver),
        Expr::Let(test) if is_some(&test.pat) => Some(&mut test.expr),
        Expr::Match(choice) if choice.arms.iter().any(|arm| is_some(&arm.pat)) => Some(&mut choice.expr),
        _ => None,
    }
}
