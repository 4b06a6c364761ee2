//! Makes the checked copy infer the types at each site that the model uses, and finds companions by them.

use super::Site;
use crate::kept::{KEPT_FUNCTION, Provided};
use crate::model::{Call, Callee, Model, Op, Stmt, located, walk};
use crate::signature::{Reporting, Signature};
use crate::syntax::visit_arguments;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeMap;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprCall, ExprMethodCall, parse_quote, parse_quote_spanned};

/// What the rewritten body needs of a site.
#[derive(Default)]
struct Needs<'a> {
    result: bool,
    call: Option<&'a Call>,
    squares: bool,
}

/// What goes around the copy.
#[derive(Default)]
pub(crate) struct Captured {
    /// The statements before it.
    pub(crate) declarations: TokenStream,
    /// The statements after it, once it has inferred the types. They never run either.
    pub(crate) lookups: TokenStream,
    /// Whether the rewritten body checks that `collect` makes a `Vec`, so that the copy need not.
    pub(crate) checks_collections: bool,
}

/// Removes the marks from a copy of the body, and has it infer the types that `model` needs.
pub(crate) fn capture(copy: &mut Block, model: &Model, signature: &Signature, is_instance: bool) -> Captured {
    let mut needs = BTreeMap::<usize, Needs>::new();
    for site in model.singles.iter().filter_map(|single| single.site).chain(model.constant_sites.iter().copied()) {
        needs.entry(site.number).or_default().result = true;
    }
    walk(&model.body, &mut |stmt, _| match stmt {
        Stmt::Let(_, Op::Record(record)) => needs.entry(record.site.number).or_default().result = true,
        Stmt::Let(_, Op::Squared(site, ..)) => needs.entry(site.number).or_default().squares = true,
        Stmt::Let(result, Op::Call(call @ Call { site: Some(site), .. }))
            if !call.is_plain(result.ty, &model.types) =>
        {
            needs.entry(site.number).or_default().call = Some(call);
        }
        _ => {}
    });
    let (provided, reporting) = (signature.kept.as_ref().map_or(&[][..], |kept| &kept.provided), signature.reporting);
    let captured = Captured { checks_collections: reporting == Reporting::WhenNeeded, ..Captured::default() };
    let mut capturer = Capturer { needs, reporting, provided, is_instance, captured };
    capturer.visit_block_mut(copy);
    capturer.captured
}

struct Capturer<'a> {
    needs: BTreeMap<usize, Needs<'a>>,
    reporting: Reporting,
    /// The methods that the function's bounds provide.
    provided: &'a [Provided],
    /// Whether the function was generic over a float. Its bounds then inferred the generic functions that it calls.
    is_instance: bool,
    captured: Captured,
}

/// `site.of(expr)`, built without printing `expr`, so that later visitors can still enter it.
fn wrap(site: &Ident, expr: &mut Expr) {
    let mut call: ExprMethodCall = parse_quote!(#site.of());
    call.args.push(std::mem::replace(expr, Expr::PLACEHOLDER));
    *expr = Expr::MethodCall(call);
}

/// `(*site.at(&(place)))`.
fn wrap_place(site: &Ident, place: &mut Expr) {
    struct Fill(Option<Expr>);
    impl VisitMut for Fill {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            match expr {
                Expr::Infer(_) => *expr = self.0.take().unwrap_or(Expr::PLACEHOLDER),
                _ => visit_mut::visit_expr_mut(self, expr),
            }
        }
    }
    let inner = std::mem::replace(place, parse_quote!((*#site.at(&(_)))));
    Fill(Some(inner)).visit_expr_mut(place);
}

impl Capturer<'_> {
    fn declare(&mut self, site: Site, role: &str) -> Ident {
        let variable = site.variable(role);
        self.captured.declarations.extend(quote!(let #variable = __psi::Site::NEW;));
        variable
    }

    fn value(&mut self, site: Site, role: &str, expr: &mut Expr) -> TokenStream {
        let variable = self.declare(site, role);
        wrap(&variable, expr);
        quote!(#variable)
    }

    fn place(&mut self, site: Site, role: &str, expr: &mut Expr) -> TokenStream {
        let variable = self.declare(site, role);
        wrap_place(&variable, expr);
        quote!(#variable)
    }

    /// The sites of a call's arguments, the first of which is number `first` in the model. The compiler coerces each
    /// before it gets to its site, so they have the types that the callee declares.
    fn arguments<'e>(
        &mut self,
        site: Site,
        call: &Call,
        first: usize,
        arguments: impl Iterator<Item = &'e mut Expr>,
    ) -> Vec<TokenStream> {
        let site_of = |(k, argument)| match call.callbacks.contains(&k) {
            true => quote!(__psi::Site::<__psi::Callback>::NEW),
            false => self.value(site, &format!("argument{k}"), argument),
        };
        (first..).zip(arguments).map(site_of).collect()
    }

    /// The sites of the type that owns a callee, and of its other arguments.
    fn operands(&mut self, site: Site, call: Option<&Call>, expr: &mut Expr) -> (TokenStream, Vec<TokenStream>) {
        let referent = |site| quote!(#site.referent().referent().referent());
        match (expr, call) {
            (Expr::Binary(binary), _) => {
                // Only arithmetic takes its left operand by value.
                let symbol = quote::ToTokens::to_token_stream(&binary.op).to_string();
                let is_comparison = ["==", "!=", "<", "<=", ">", ">="].contains(&symbol.as_str());
                let left = match is_comparison || symbol.ends_with('=') {
                    true => self.place(site, "left", &mut binary.left),
                    false => self.value(site, "left", &mut binary.left),
                };
                let right = match is_comparison {
                    true => self.place(site, "right", &mut binary.right),
                    false => self.value(site, "right", &mut binary.right),
                };
                if is_comparison { (referent(left), vec![referent(right)]) } else { (left, vec![right]) }
            }
            (Expr::Unary(syn::ExprUnary { expr, .. }) | Expr::Cast(syn::ExprCast { expr, .. }), _) => {
                let operand = self.value(site, "operand", expr);
                // In a tuple, the operand is not expected to have the type of the result.
                let alone = syn::ExprTuple { elems: [(**expr).clone()].into_iter().collect(), ..parse_quote!(()) };
                **expr = Expr::Field(syn::ExprField { base: Box::new(Expr::Tuple(alone)), ..parse_quote!(tuple.0) });
                (operand, Vec::new())
            }
            (Expr::MethodCall(method), _) if method.method == "into" && method.args.is_empty() => {
                let result = site.variable("result");
                (quote!(#result), vec![self.value(site, "operand", &mut method.receiver)])
            }
            (Expr::MethodCall(method), Some(call)) if call.is_named("TryInto::try_into") => {
                (self.value(site, "operand", &mut method.receiver), Vec::new())
            }
            (Expr::MethodCall(method), Some(call)) => {
                let receiver = self.place(site, "receiver", &mut method.receiver);
                let arguments = self.arguments(site, call, 1, method.args.iter_mut());
                (
                    referent(receiver),
                    if call.orders() { arguments.into_iter().map(referent).collect() } else { arguments },
                )
            }
            (Expr::Call(ExprCall { func, args, .. }), Some(call)) => {
                (self.owner(site, call, func), self.arguments(site, call, 0, args.iter_mut()))
            }
            _ => (quote!(), Vec::new()),
        }
    }

    /// The site of the type in `Type::function` or `<Type as Trait>::function`. It is named where the path is, since
    /// an inner block may import it.
    fn owner(&mut self, site: Site, call: &Call, function: &mut Expr) -> TokenStream {
        let Ok(mut path) = syn::parse2::<syn::ExprPath>(quote::ToTokens::to_token_stream(&call.path)) else {
            return quote!();
        };
        if path.qself.is_none() && path.path.segments.len() == 2 && path.path.segments[0].ident == "From" {
            let result = site.variable("result");
            return quote!(#result);
        }
        let (owner, here) = (self.declare(site, "owner"), located(path.span()));
        let constant = match &path.qself {
            _ if call.is_named(KEPT_FUNCTION) => {
                self.value(site, "function", function);
                crate::emit::with_callee(call, Reporting::WhenNeeded, quote!(__Callee::__PSI_OWNER))
            }
            Some(syn::QSelf { ty, .. }) => quote!(<#ty>::__PSI_OWNER),
            None => {
                path.path.segments.pop();
                path.path.segments.push(format_ident!("__PSI_OWNER", span = here).into());
                quote!(#path)
            }
        };
        *function = parse_quote_spanned!(here=> ({ use __psi::Owner as _; #owner.is(#constant); #function }));
        quote!(#owner)
    }

    fn look_up(&mut self, site: Site, name: &str, key: TokenStream, here: Span) {
        let companion = self.declare(site, "companion");
        let found = match self.reporting {
            Reporting::AtOnce => quote_spanned!(here=> __psi::method::<{ __psi::name(#name) }, _>(#key)),
            Reporting::WhenNeeded => quote!((&&__psi::Query::<{ __psi::name(#name) }, _>(#key)).find()),
        };
        let found = self.provided.iter().fold(found, |found, method| method.preferred(name, &key, found));
        self.captured.lookups.extend(quote!(#companion.is(#found);));
    }

    /// Compiles only if no trait has a method of this name that Rust would find before the one with a companion.
    fn probe_precedence(&mut self, site: Site, method: &Ident) {
        let (companion, receiver) = (site.variable("companion"), site.variable("receiver"));
        let method = Ident::new(&syn::ext::IdentExt::unraw(method).to_string(), located(method.span()));
        let method = Ident::new_raw(&method.to_string(), method.span());
        let probes = [
            (quote!(self), vec![quote!(if_borrowing(#receiver.unshared()))]),
            (quote!(&self), vec![quote!(if_changing(#receiver.owned()))]),
            (
                quote!(&mut self),
                vec![quote!(if_taking(#receiver.reference())), quote!(if_borrowing(#receiver.indirect()))],
            ),
        ];
        for (takes, values) in probes {
            self.captured.lookups.extend(quote_spanned! {method.span()=> {
                trait __Earlier: ::core::marker::Sized {
                    fn #method(#takes) -> __psi::shadow::Probe {
                        __psi::shadow::Probe
                    }
                }
                impl<__T> __Earlier for __T {}
                #(__psi::shadow::built_in(#companion.#values.#method());)*
            }});
        }
    }

    fn site(&mut self, site: Site, needs: &Needs, expr: &mut Expr) {
        let is_looked_up = needs.call.is_some_and(|call| matches!(call.callee, Callee::Method(_)));
        let operands = (is_looked_up || needs.squares).then(|| self.operands(site, needs.call, expr));
        if let (true, Some((left, right))) = (needs.squares, &operands) {
            let squares = self.declare(site, "squares");
            self.captured.lookups.extend(quote!(#squares.is(__psi::Factors(#left, #(#right)*).squares());));
        }
        let method = if let Expr::MethodCall(call) = expr { Some(call.method.clone()) } else { None };
        if let (Some(Call { callee: Callee::Path, .. }), Expr::Call(call)) = (needs.call, &mut *expr) {
            self.value(site, "function", &mut call.func);
            if let (true, Some(callee)) = (self.is_instance, needs.call.filter(|call| call.free)) {
                let function = site.variable("function");
                let pin = crate::emit::with_callee(
                    callee,
                    Reporting::WhenNeeded,
                    quote!(use __psi::Passes as _; __Callee::__psi_at_f64(#function);),
                );
                let function = &call.func;
                *call.func = parse_quote!(({ let __function = #function; #pin; __function }));
            }
        }
        if !needs.result && needs.call.is_none() {
            return;
        }
        let result = self.value(site, "result", expr);
        let Some(call) = needs.call else { return };
        if let (Callee::Method(name), Some((owner, arguments))) = (&call.callee, operands) {
            let here = located(call.path.span());
            // The key of `a.partial_cmp(b)` is that of `a < b`.
            let result = if name == "<" { quote!(__psi::Site::<bool>::NEW) } else { result.clone() };
            self.look_up(site, name, quote_spanned!(here=> (#owner, (#(#arguments,)*), #result)), here);
            if let Some(method) = method.filter(|_| name.starts_with('.')) {
                self.probe_precedence(site, &method);
            }
        }
        if self.reporting == Reporting::WhenNeeded
            || matches!(&call.callee, Callee::Method(name) if name.ends_with(crate::accessor::MARK))
        {
            let lifts = self.declare(site, "lifts");
            self.captured.lookups.extend(quote!(#lifts.is(#result.changed().or_erased());));
        }
    }
}

impl VisitMut for Capturer<'_> {
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        visit_arguments(call, self);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Paren(paren) = expr
            && let Some(site) = Site::marked(paren)
        {
            paren.attrs.clear();
            if let Some(needs) = self.needs.remove(&site.number) {
                self.site(site, &needs, &mut paren.expr);
            }
        }
    }
}
