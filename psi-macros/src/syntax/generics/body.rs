//! Puts `f64` for each float parameter, and rewrites the constants and the methods of its traits.

use super::checks::{self, Checks};
use super::parameters::{Parameters, is_among, name_of};
use crate::errors::Errors;
use crate::methods::RealMethod;
use crate::model::located;
use crate::syntax::macro_arguments;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprCall, ExprPath, FnArg, Item, ItemFn, Pat, Stmt, Type, parse_quote, parse_quote_spanned};

/// The traits of num-traits and simba whose functions are often called by path, though they are only supertraits.
const FLOAT_TRAITS: &str =
    "ComplexField Float FloatConst FloatCore FromPrimitive NumCast One Real RealField Signed Zero";

pub(super) struct Rewriter<'a> {
    pub(super) parameters: &'a Parameters,
    pub(super) checks: Checks,
    errors: &'a mut Errors,
    /// The arguments whose type is a parameter with the bound `Into<f64>`.
    pub(super) convertible: Vec<Ident>,
    /// Whether a call is left that may need the traits of the bounds in scope.
    needs_traits: bool,
    in_body: bool,
}

/// What comes before the last name of a path.
#[derive(Clone, Copy)]
pub(super) enum Owner<'a> {
    /// `T::name`, `<T>::name` or `<T as Trait>::name`.
    Float(&'a Ident),
    /// `Trait::name`, where Rust infers the type. It is taken for `f64`, which the checked copy confirms.
    Trait,
}

/// The expression inside any parentheses, and inside the invisible group around an `$expr`.
pub(super) fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => bare(expr),
        _ => expr,
    }
}

pub(super) fn path_of(expr: &Expr) -> Option<&ExprPath> {
    if let Expr::Path(path) = bare(expr) { Some(path) } else { None }
}

fn f64_at(name: &Ident) -> Ident {
    Ident::new("f64", located(name.span()))
}

fn is_constant(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(parameters: &'a Parameters, errors: &'a mut Errors) -> Self {
        let checks = Checks::default();
        Self { parameters, checks, errors, convertible: Vec::new(), needs_traits: false, in_body: false }
    }

    pub(super) fn function(&mut self, function: &mut ItemFn) {
        for input in &function.sig.inputs {
            if let FnArg::Typed(argument) = input
                && let (Pat::Ident(name), Some(ty)) = (&*argument.pat, name_of(&argument.ty))
                && self.parameters.bounds_named("Into").any(|(bounded, ..)| name_of(bounded) == Some(ty))
            {
                self.convertible.push(name.ident.clone());
            }
        }
        self.visit_signature_mut(&mut function.sig);
        self.in_body = true;
        self.visit_block_mut(&mut function.block);
        if self.needs_traits {
            let imports = self.parameters.traits().into_iter().map(|path| parse_quote!(use #path as _;));
            function.block.stmts.splice(..0, imports);
        }
    }

    pub(super) fn rewritten(&mut self, expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        self.visit_expr_mut(&mut expr);
        expr
    }

    /// The owner and the last name of a path to a function or a constant of a float.
    pub(super) fn associated<'p>(&self, path: &'p ExprPath) -> Option<(Owner<'p>, &'p Ident)> {
        let names: Vec<_> = path.path.segments.iter().map(|segment| &segment.ident).collect();
        let owner = match (&path.qself, &names[..]) {
            (Some(qself), _) => Owner::Float(name_of(&qself.ty).filter(|name| self.parameters.is_float(name))?),
            (None, [float, _]) if self.parameters.is_float(float) => Owner::Float(float),
            _ if self.parameters.floats.is_empty() => return None,
            (None, [.., owner, _]) if is_among(FLOAT_TRAITS, owner) || self.parameters.has_trait(owner) => Owner::Trait,
            (None, [krate, name]) if is_among("na nalgebra num num_traits", krate) && is_among("one zero", name) => {
                Owner::Trait
            }
            _ => return None,
        };
        Some((owner, names.last()?))
    }

    /// Rewrites a constant or a call without arguments. Unless `ty` says otherwise, it is taken to give its owner.
    fn nullary(&mut self, expr: &Expr, ty: Option<TokenStream>) -> Option<Expr> {
        let (path, constness) = match bare(expr) {
            Expr::Path(path) if is_constant(&path.path.segments.last()?.ident) => (path, quote!(const)),
            Expr::Call(call) if call.args.is_empty() => (path_of(&call.func)?, quote!()),
            // The `max_value` of simba is an `Option`.
            Expr::MethodCall(unwrap) if unwrap.method == "unwrap" => match bare(&unwrap.receiver) {
                Expr::Call(call) if call.args.is_empty() => (path_of(&call.func)?, quote!()),
                _ => return None,
            },
            _ => return None,
        };
        let (owner, name) = self.associated(path)?;
        let (own, here) = match owner {
            Owner::Float(float) => (quote!(#float), located(name.span())),
            // `Real::Variant` belongs to an enum, and where an integer is wanted the trait's type is that integer.
            Owner::Trait if is_constant(name) && !self.has_owner_as_bound(path) || ty.is_some() => return None,
            Owner::Trait => (quote!(f64), located(name.span())),
        };
        if ty.is_none() && is_among("one zero", name) {
            let (value, text) = (f64::from(name == "one"), name.to_string());
            self.checks.add(quote!(let __value: #own = #expr; __psi::check_exactly(__value, #value, #text);));
            return Some(parse_quote_spanned!(here=> #value));
        }
        let native = self.parameters.natively(&quote!(#expr), &ty.unwrap_or(own), &constness);
        Some(parse_quote_spanned!(here=> __psi::constant(#native)))
    }

    fn has_owner_as_bound(&self, path: &ExprPath) -> bool {
        path.path.segments.iter().nth_back(1).is_some_and(|owner| self.parameters.has_trait(&owner.ident))
    }

    /// Visits an expression whose place shows that it is an integer.
    fn visit_integer(&mut self, expr: &mut Expr, ty: TokenStream) {
        match self.nullary(expr, Some(ty)) {
            Some(constant) => *expr = constant,
            None => self.visit_expr_mut(expr),
        }
    }

    /// `T::sqrt(x)` or `Float::sqrt(x)`, as `f64::sqrt(x)`.
    fn method_by_path(&mut self, call: &ExprCall) -> Option<Expr> {
        let path = path_of(&call.func)?;
        let (owner, name) = self.associated(path)?;
        if RealMethod::named(&name.to_string()).is_none() || call.args.len() != 1 + checks::arity(name) {
            return None;
        }
        let split = |argument| match bare(argument) {
            Expr::Reference(reference) => (quote!(&), self.rewritten(&reference.expr)),
            _ => (quote!(), self.rewritten(argument)),
        };
        let (borrows, arguments): (Vec<_>, Vec<_>) = call.args.iter().map(split).unzip();
        let function = self.checked_function(path, owner, name, &borrows);
        Some(parse_quote!(#function(#(#arguments),*)))
    }

    fn checked_function(&mut self, path: &ExprPath, owner: Owner, name: &Ident, borrows: &[TokenStream]) -> Expr {
        let real = f64_at(name);
        self.checks.function(path, name, if let Owner::Float(float) = owner { float } else { &real }, borrows);
        self.needs_traits = true;
        parse_quote!(#real::#name)
    }

    /// A function of a float that is named as a value, as in `fold(T::zero(), T::max)`.
    fn function_value(&mut self, path: &ExprPath) -> Option<Expr> {
        let (owner, name) = self.associated(path)?;
        if is_among("one zero", name) {
            let value = self.nullary(&parse_quote!(#path()), None)?;
            return Some(parse_quote!((|| #value)));
        }
        if let Some(value) = self.conversion(&parse_quote!(#path(__operand))) {
            return Some(parse_quote!((|__operand| #value)));
        }
        RealMethod::named(&name.to_string())?;
        Some(self.checked_function(path, owner, name, &vec![quote!(); 1 + checks::arity(name)]))
    }

    fn idiom(&mut self, expr: &Expr) -> Option<Expr> {
        self.nullary(expr, None).or_else(|| self.conversion(expr)).or_else(|| match expr {
            Expr::Call(call) => self.method_by_path(call).or_else(|| self.cast_to_integer(call)),
            Expr::Path(path) => self.function_value(path),
            Expr::Cast(syn::ExprCast { expr: operand, ty, .. }) => {
                let path = match bare(operand) {
                    Expr::Call(call) if call.args.is_empty() => path_of(&call.func),
                    operand => path_of(operand),
                };
                let (Owner::Float(_), name) = self.associated(path?)? else { return None };
                let native = self.parameters.natively(&quote!(#expr), &quote!(#ty), &quote!());
                Some(parse_quote_spanned!(located(name.span())=> __psi::constant(#native)))
            }
            _ => None,
        })
    }
}

impl VisitMut for Rewriter<'_> {
    /// An item in the body cannot name the function's parameters.
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        macro_arguments::visit(self, call);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        let imports = block.stmts.iter().filter_map(|statement| match statement {
            Stmt::Item(Item::Use(import)) => Some(import.clone()),
            _ => None,
        });
        let (imports, depth) = (imports.collect::<Vec<_>>(), self.checks.imports.len());
        self.checks.imports.extend((!imports.is_empty()).then_some(imports));
        visit_mut::visit_block_mut(self, block);
        self.checks.imports.truncate(depth);
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        let Type::Path(syn::TypePath { qself: None, path, .. }) = ty else {
            return visit_mut::visit_type_mut(self, ty);
        };
        let first = &path.segments[0].ident;
        let closure = self.parameters.closures.iter().find(|(name, _)| name == first).map(|(_, closure)| closure);
        match closure {
            _ if path.leading_colon.is_some() || closure.is_none() && !self.parameters.is_float(first) => {
                visit_mut::visit_type_mut(self, ty);
            }
            Some(closure) if !self.in_body && path.segments.len() == 1 => {
                *ty = closure.clone();
                visit_mut::visit_type_mut(self, ty);
            }
            Some(_) => {
                self.errors.on(&path, "the type of a closure can be named only by an argument; write `_` here");
                *ty = parse_quote!(_);
            }
            None => {
                if path.segments.len() > 1 {
                    let message = "`#[inclusion]` cannot see what this associated type is at `f64`; write the type \
                                   parameter itself, or `f64`";
                    self.errors.on(&path, message);
                }
                let real = f64_at(first);
                *ty = parse_quote!(#real);
            }
        }
    }

    /// Any other function of a float stays a call, of `f64::name` or `<f64 as Trait>::name`.
    fn visit_expr_path_mut(&mut self, path: &mut ExprPath) {
        if path.qself.is_none()
            && path.path.segments.len() > 1
            && self.parameters.is_float(&path.path.segments[0].ident)
        {
            path.path.segments[0].ident = f64_at(&path.path.segments[0].ident);
            self.needs_traits = true;
        }
        visit_mut::visit_expr_path_mut(self, path);
    }

    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        self.needs_traits = true;
        if RealMethod::named(&call.method.to_string()).is_some() && call.args.len() == checks::arity(&call.method) {
            self.checks.method(&call.method, self.parameters);
        }
        if call.method == "powi" {
            self.visit_expr_mut(&mut call.receiver);
            call.args.iter_mut().for_each(|exponent| self.visit_integer(exponent, quote!(i32)));
        } else {
            visit_mut::visit_expr_method_call_mut(self, call);
        }
    }

    fn visit_expr_index_mut(&mut self, index: &mut syn::ExprIndex) {
        self.visit_expr_mut(&mut index.expr);
        self.visit_integer(&mut index.index, quote!(usize));
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Some(rewritten) = self.idiom(expr) {
            *expr = rewritten;
            return;
        }
        if self.visit_around_option(expr) {
            return;
        }
        match expr {
            Expr::ForLoop(syn::ExprForLoop { expr: source, body, .. }) => {
                match &mut **source {
                    Expr::Range(range) => {
                        let ends = range.start.iter_mut().chain(&mut range.end);
                        ends.for_each(|end| self.visit_integer(end, quote!(usize)));
                    }
                    source => self.visit_expr_mut(source),
                }
                self.visit_block_mut(body);
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }
}
