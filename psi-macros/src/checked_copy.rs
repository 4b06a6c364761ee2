//! A copy of the user's body that never runs, by which the compiler checks what the macro can only assume.
//!
//! The macro knows methods and macros by their names alone. In the copy each use of one has a probe, which compiles
//! only if the name means the built-in thing. The copy also holds the code that lowering drops, such as a closure that
//! is never called. It shares the types of its integer literals with the rewritten body, so the two infer them alike.

use crate::methods::{self, Method, RealMethod};
use crate::model::located;
use crate::shape;
use crate::sites::Captured;
use crate::vector_syntax;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprMethodCall, ItemFn, Lit, Macro, Pat, Stmt, Token, UnOp};

#[derive(Clone, Default)]
pub(crate) struct CheckedCopy {
    /// Whether the rewritten body takes types from it.
    pub(crate) shares_types: bool,
    /// The statements that declare those types and hold the copy; none if there is nothing to check.
    pub(crate) statements: TokenStream,
}

/// What [`prepare`] has found.
pub(crate) struct Prepared {
    /// How many integer literals the function and its copy share.
    literals: usize,
    has_vectors: bool,
}

/// Rewrites each `vec!` as a call, and the shared literals as [`is_shared_literal`] expects them.
pub(crate) fn prepare(function: &mut ItemFn) -> Prepared {
    let (has_vectors, mut literals) = (vector_syntax::expand_macros(&mut function.block), Literals(0));
    literals.visit_block_mut(&mut function.block);
    let has_vectors = has_vectors || crate::signature::mentions(&function.sig, &format_ident!("Vec"));
    Prepared { literals: literals.0, has_vectors }
}

impl CheckedCopy {
    /// `copy` is of a function that has been `prepared`, and infers the types of the sites that are `captured`.
    pub(crate) fn of(mut copy: ItemFn, prepared: &Prepared, captured: Captured) -> Self {
        let Captured { declarations, lookups, checks_collections } = captured;
        let (literals, has_vectors) = (prepared.literals, prepared.has_vectors);
        let mut probes = Probes { count: 0, has_vectors, checks_collections };
        probes.visit_block_mut(&mut copy.block);
        let shares_types = literals > 0 || !declarations.is_empty();
        if probes.count == 0 && !shares_types {
            return Self::default();
        }
        probes.visit_signature_mut(&mut copy.sig);
        let inputs = copy.sig.inputs.iter().filter_map(|input| match input {
            syn::FnArg::Typed(syn::PatType { pat, ty, .. }) => Some(quote!(#pat: #ty)),
            syn::FnArg::Receiver(_) => None,
        });
        let is_exemption = |list: &&syn::MetaList| list.path.is_ident("allow") || list.path.is_ident("expect");
        let lists = copy.attrs.iter().filter_map(|attribute| attribute.meta.require_list().ok());
        let exemptions = lists.filter(is_exemption).map(|list| &list.tokens);
        let (types, output, body) = ((0..literals).map(type_of_literal), &copy.sig.output, &copy.block);
        let lookups = (!lookups.is_empty()).then(|| quote!(let _ = || { use __psi::lookup::*; #lookups };));
        let statements = quote! {
            #(let #types = 0;)*
            #declarations
            #[allow(warnings)]
            #(#[allow(#exemptions)])*
            let _ = |#(#inputs),*| #output { __psi::shadow::never(); #body };
            #lookups
        };
        Self { shares_types, statements }
    }
}

/// The variable whose type a shared literal has.
fn type_of_literal(k: usize) -> Ident {
    format_ident!("__integer{k}")
}

/// Whether these are the tokens that stand for a shared literal.
pub(crate) fn is_shared_literal(tokens: &TokenStream) -> bool {
    tokens.to_string().starts_with("__psi")
}

/// The syntax that holds no code of the function itself, and that neither visitor enters.
macro_rules! skip_constants {
    () => {
        fn visit_item_mut(&mut self, _: &mut syn::Item) {}

        fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}

        fn visit_expr_const_mut(&mut self, _: &mut syn::ExprConst) {}

        fn visit_expr_repeat_mut(&mut self, repeat: &mut syn::ExprRepeat) {
            self.visit_expr_mut(&mut repeat.expr);
        }

        fn visit_type_array_mut(&mut self, array: &mut syn::TypeArray) {
            self.visit_type_mut(&mut array.elem);
        }
    };
}

pub(crate) use skip_constants;

/// Shares the integer literals whose type nothing beside them gives, and counts them.
struct Literals(usize);

fn is_untyped_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(literal), .. }) => literal.suffix().is_empty(),
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => is_untyped_literal(expr),
        Expr::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)) && is_untyped_literal(&unary.expr),
        _ => false,
    }
}

impl Literals {
    /// Visits an expression whose type its place decides. Left as they are, equal literals are still seen as repeats.
    fn visit_typed(&mut self, expr: &mut Expr) {
        if !is_untyped_literal(expr) {
            self.visit_expr_mut(expr);
        }
    }
}

impl VisitMut for Literals {
    skip_constants!();

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        if let Pat::Guard(guarded) = pattern {
            self.visit_expr_mut(&mut guarded.guard);
        }
    }

    fn visit_generic_argument_mut(&mut self, _: &mut syn::GenericArgument) {}

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            _ if is_untyped_literal(expr) => {
                let ty = type_of_literal(self.0);
                self.0 += 1;
                *expr = Expr::Verbatim(quote_spanned!(located(expr.span())=> __psi::like(#ty, #expr)));
            }
            Expr::Binary(binary) => {
                self.visit_expr_mut(&mut binary.left);
                self.visit_typed(&mut binary.right);
            }
            Expr::Cast(cast) => self.visit_typed(&mut cast.expr),
            Expr::Index(index) => {
                self.visit_expr_mut(&mut index.expr);
                self.visit_typed(&mut index.index);
            }
            Expr::MethodCall(call) if call.method != "fold" => {
                self.visit_expr_mut(&mut call.receiver);
                call.args.iter_mut().for_each(|argument| self.visit_typed(argument));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}

/// Adds the probes to the copy, and counts them.
struct Probes {
    count: usize,
    /// Whether a receiver may be a local `Vec`.
    has_vectors: bool,
    /// See [`Captured::checks_collections`].
    checks_collections: bool,
}

/// For each place where a user's method of this name could come before the built-in one: the method of
/// `shadow::Receiver` that gives the value to probe, and the trait to probe it with.
fn places(name: &str) -> Vec<(&'static str, &'static str)> {
    const ARRAY: [(&str, &str); 2] = [("array_reference", "BeforeDeref"), ("array", "BeforeUnsize")];
    const SLICE: (&str, &str) = ("slice_reference", "BeforeDeref");
    const INTEGER: (&str, &str) = ("integer_reference", "BeforeDeref");
    const CORE_FLOAT: (&str, &str) = ("core_float_reference", "BeforeDeref");
    const FLOAT: (&str, &str) = ("float_reference", "BeforeDeref");
    const BORROW: (&str, &str) = ("owned", "BeforeBorrow");
    let float = if methods::has(name, methods::CORE) { CORE_FLOAT } else { FLOAT };
    match (name, Method::named(name)) {
        // An integer has these from `Ord`, on references too, and no other trait comes before that.
        ("min" | "max" | "clamp", _) => vec![float],
        (_, Some(Method::Shared(_))) => vec![float, INTEGER],
        _ if RealMethod::named(name).is_some() => vec![float],
        (_, Some(Method::Integer | Method::IntegerTest)) => vec![INTEGER],
        ("map", _) => vec![ARRAY[0]],
        ("iter_mut" | "swap", _) => ARRAY.to_vec(),
        ("iter" | "windows" | "to_vec" | "partition_point" | "first" | "get", _) => {
            vec![ARRAY[0], ARRAY[1], SLICE, ("owned", "BeforeUnsize")]
        }
        ("len" | "is_empty", _) => vec![ARRAY[0], ARRAY[1], SLICE, BORROW],
        ("clone" | "contains" | "as_slice", _) => vec![BORROW],
        ("last", _) => vec![ARRAY[0], ARRAY[1], SLICE],
        _ if methods::find(methods::TESTS, name).is_some() => vec![CORE_FLOAT],
        ("any" | "all" | "position" | "rposition" | "find" | "find_map" | "next" | "nth", _) => {
            vec![("owned", "BeforeMutableBorrow")]
        }
        // The other methods of iterators take `self`, so nothing comes before them.
        _ => Vec::new(),
    }
}

/// Whether this is spelled as a `const` or a `static` is.
fn is_item(expr: &Expr) -> bool {
    let is_upper = |last: &syn::PathSegment| last.ident.to_string().starts_with(char::is_uppercase);
    matches!(crate::lower::bare(expr), Expr::Path(path) if path.path.segments.last().is_some_and(is_upper))
}

/// Whether this is the `site.at(..)` by which [`capture`](crate::sites::capture) takes the type of a place.
fn is_site_of_a_place(expr: &Expr) -> bool {
    matches!(expr, Expr::MethodCall(call) if call.method == "at" && call.receiver.to_token_stream().to_string().starts_with("__site"))
}

/// Whether the syntax shows that this is a number, on which the built-in methods come first.
fn is_number(expr: &Expr) -> bool {
    match expr {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => is_number(expr),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_)),
        Expr::MethodCall(call) => matches!(Method::named(&call.method.to_string()), Some(Method::Real(_))),
        _ => matches!(expr, Expr::Binary(_) | Expr::Cast(_) | Expr::Lit(_)),
    }
}

impl Probes {
    fn method(&mut self, call: &mut ExprMethodCall) {
        let (name, here) = (call.method.to_string(), located(call.method.span()));
        let places = places(&name);
        // A call that is dispatched by type assumes a built-in method only on an array, a slice or a `Vec`.
        let is_dispatched =
            matches!(crate::lower::bare(&call.receiver), Expr::Unary(place) if is_site_of_a_place(&place.expr));
        let is_of_users = is_dispatched
            && Method::named(&name).is_none()
            && RealMethod::named(&name).is_none()
            && name != "len"
            && name != "is_empty";
        let mut places: Vec<_> = places
            .into_iter()
            .chain((name == "last" && is_item(&call.receiver)).then_some(("owned", "BeforeUnsize")))
            .filter(|_| !is_of_users)
            .collect();
        places.extend(vector_syntax::places(&name, self.has_vectors || is_dispatched, is_dispatched));
        if places.is_empty() || is_number(&call.receiver) && name != "clone" {
            return;
        }
        self.count += 1;
        let (method, receiver) = (Ident::new(&name, here), &call.receiver);
        let probes = places.into_iter().map(|(value, probe)| {
            let (value, probe) = (Ident::new(value, here), Ident::new(probe, here));
            quote_spanned!(here=> {
                use __psi::shadow::{#probe as _, NeedsNoProbe as _, Owned as _};
                __psi::shadow::built_in(__psi::shadow::receiver(__receiver).#value().#method());
            })
        });
        let has_len = (name == "len").then(|| {
            quote_spanned!(here=> {
                use __psi::shadow::NeedsNoProbe as _;
                let _ = __psi::shadow::receiver(__receiver).has_len();
            })
        });
        *call.receiver = Expr::Verbatim(quote_spanned!(here=> (*{
            let __receiver = __psi::shadow::place(&(#receiver));
            #(#probes)*
            #has_len
            __receiver
        })));
    }

    fn macro_call(&mut self, call: &Macro) -> Expr {
        let (mut call, here) = (call.clone(), located(call.path.span()));
        let name = call.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
        self.count += 1;
        if methods::find(methods::PANICS, name.trim_start_matches("debug_")).is_some() {
            return Expr::Verbatim(quote_spanned!(here=> ({
                let _ = || -> __psi::shadow::MacroMustPanic { __psi::shadow::never(); (#call) };
                __psi::shadow::never()
            })));
        }
        let operands = match name.trim_start_matches("debug_") {
            "assert" => quote!(true),
            "assert_eq" | "assert_ne" => quote!(0, 0),
            "matches" => quote!(0, _),
            name if methods::find(methods::PRINTS, name).is_some() => quote!(""),
            _ => return Expr::Verbatim(quote!((#call))),
        };
        if name == "matches" {
            crate::syntax::visit_arguments(&mut call, self);
        } else if name.contains("assert")
            && let Ok(mut arguments) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            // The message is not a part of the function.
            let count = if name.ends_with("assert") { 1 } else { 2 };
            arguments.iter_mut().take(count).for_each(|argument| self.visit_expr_mut(argument));
            call.tokens = arguments.into_token_stream();
        }
        let probe = call.path.get_ident().map(|name| quote!({ use __psi::shadow::assertions::*; #name!(#operands); }));
        let end = (name != "matches").then(|| quote!(;));
        Expr::Verbatim(quote!(({ #probe #call #end })))
    }

    /// `array::from_fn` and `iter::zip` must be those of `core`.
    fn function(&mut self, function: &mut Expr) {
        let Expr::Path(path) = &*function else { return };
        let names: Vec<_> = path.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        let built_in = match names.join("::").trim_start_matches("core::").trim_start_matches("std::") {
            "array::from_fn" => quote!(::core::array::from_fn),
            "iter::zip" => quote!(::core::iter::zip),
            _ => return,
        };
        self.count += 1;
        *function = Expr::Verbatim(quote_spanned!(located(path.span())=> __psi::like(#built_in, #path)));
    }
}

impl VisitMut for Probes {
    skip_constants!();

    /// The copy is a closure, which can declare neither the function's lifetimes nor an `impl Fn`.
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        *ty = shape::with_lifetime(&shape::with_pointers(ty), "'_");
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        let count = block.stmts.len();
        for (k, stmt) in block.stmts.iter_mut().enumerate() {
            match stmt {
                Stmt::Macro(call) => {
                    // A macro in braces ends its statement, which the expression that replaces it does not.
                    let semicolon = call.semi_token.or((k + 1 < count).then(Default::default));
                    *stmt = Stmt::Expr(self.macro_call(&call.mac), semicolon);
                }
                _ => self.visit_stmt_mut(stmt),
            }
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        match expr {
            Expr::MethodCall(call) => self.method(call),
            Expr::Macro(call) => *expr = self.macro_call(&call.mac),
            Expr::Path(_) => self.function(expr),
            Expr::Call(call) if crate::syntax::tables::enclosures(call).is_some() => drop(call.args.pop()),
            // A reference is lowered as its value, which is wrong for a `Deref` of the user's. An item is read natively.
            Expr::Unary(syn::ExprUnary { op: UnOp::Deref(star), expr: operand, .. })
                if !is_item(operand) && !is_site_of_a_place(operand) =>
            {
                self.count += 1;
                **operand = Expr::Verbatim(quote_spanned!(located(star.span)=> __psi::shadow::reference((#operand))));
            }
            Expr::Closure(closure) => {
                let body = &closure.body;
                *closure.body = Expr::Verbatim(quote!({ __psi::shadow::never(); #body }));
            }
            _ => {}
        }
        let is_checked = self.checks_collections && matches!(expr, Expr::MethodCall(call) if call.method == "collect");
        if let Some(probed) = vector_syntax::probed(expr).filter(|_| !is_checked) {
            self.count += 1;
            *expr = Expr::Verbatim(probed);
        }
    }
}
