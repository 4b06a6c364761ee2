//! Replaces each call of a known macro by its expansion, with the marks still on its names.

use super::marks::{Mark, marked, unmarked};
use super::{Macros, rules, token};
use crate::errors::Errors;
use crate::syntax::{cfg, macro_arguments};
use proc_macro2::Span;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ImplItem, Item, Macro, Pat, Stmt, StmtMacro, Token, Type, parse_quote};

/// The compiler's default limit.
const RECURSION_LIMIT: usize = 128;

const UNCERTAIN: &str = "`#[inclusion]` cannot be sure what this call expands to; write its code out, or make it an \
                         `#[inclusion]` function";
const TOO_DEEP: &str = "this macro recurses more than 128 deep; write a repetition, `$(..)*`, or a `for` loop";
const HIDDEN_CFG: &str = "`#[inclusion]` cannot evaluate this `cfg` inside a macro; put it on the call or the definition, or \
    write `if cfg!(..)`";
const MISPLACED_CFG: &str =
    "`#[inclusion]` cannot evaluate a `cfg` here; put it on a statement, or write `if cfg!(..)`";

pub(super) struct Expander<'a> {
    macros: Macros,
    errors: &'a mut Errors,
    /// The calls that are being expanded, outermost first. Errors go on that one, which the user wrote.
    calls: Vec<Span>,
    /// Whether that call has been refused, after which nothing more in it is expanded.
    refused: bool,
    any_known: bool,
    /// Whether this is inside an item in a body. The compiler runs those, and expands unknown macros in them.
    in_native_item: bool,
}

impl<'a> Expander<'a> {
    /// Tells whether the item has any macro that is known.
    pub(super) fn run(macros: Macros, item: &mut Item, errors: &'a mut Errors) -> bool {
        let mut this =
            Self { macros, errors, calls: Vec::new(), refused: false, any_known: false, in_native_item: false };
        match item {
            // The function's own attributes have been applied.
            Item::Fn(function) => {
                this.visit_signature_mut(&mut function.sig);
                this.visit_block_mut(&mut function.block);
            }
            _ => this.visit_item_mut(item),
        }
        this.any_known
    }

    fn is_known(&self, call: &Macro) -> bool {
        self.macros.find(call).is_some()
    }

    /// Parses the expansion of a call, and then expands the calls in that with `visit`.
    fn expand<T: cfg::Expansion, R>(
        &mut self,
        call: &Macro,
        parser: impl Parser<Output = T>,
        visit: impl FnOnce(&mut Self, T) -> R,
    ) -> Option<R> {
        self.any_known = true;
        self.refused &= !self.calls.is_empty();
        if self.refused {
            return None;
        }
        self.calls.push(call.path.span());
        let parsed = self.transcribe(call).and_then(|tokens| parser.parse2(tokens).map_err(|_| UNCERTAIN));
        let configured = parsed.map(|mut syntax| {
            syntax.configure();
            syntax
        });
        let expansion = configured.map(|syntax| visit(self, syntax)).inspect_err(|message| {
            self.refused = true;
            self.errors.at(self.calls[0], message);
        });
        self.calls.pop();
        expansion.ok()
    }

    fn transcribe(&self, call: &Macro) -> Result<proc_macro2::TokenStream, &'static str> {
        if self.calls.len() > RECURSION_LIMIT {
            return Err(TOO_DEEP);
        }
        let definition = self.macros.find(call).ok_or(UNCERTAIN)?;
        if definition.is_unrolling && super::imports::leaves_a_loop(&call.tokens) {
            return Err(UNCERTAIN);
        }
        let mark = Mark { definition: definition.id, expansion: self.macros.next_id() };
        let tokens = definition.rules.as_ref().and_then(|rules| rules::expand(rules, call.tokens.clone(), mark));
        let tokens = tokens.ok_or(UNCERTAIN)?;
        if cfg::first_unsettled_in(tokens.clone()).is_some() { Err(HIDDEN_CFG) } else { Ok(tokens) }
    }

    fn statements(&mut self, statements: Vec<Stmt>) -> Vec<Stmt> {
        let mut expanded = Vec::new();
        for mut statement in statements {
            match &mut statement {
                Stmt::Macro(call) if self.is_known(&call.mac) => {
                    let mut inner = self.expand(&call.mac, statement_list, Self::statements);
                    let inner = inner.get_or_insert_with(|| vec![Stmt::Expr(refused(), None)]);
                    if let Some(Stmt::Expr(_, end) | Stmt::Macro(StmtMacro { semi_token: end, .. })) = inner.last_mut()
                    {
                        *end = end.or(call.semi_token);
                    }
                    expanded.append(inner);
                    continue;
                }
                Stmt::Item(Item::Macro(item)) if item.ident.is_some() => {
                    self.macros.declare(item);
                    // By this mark, `hygiene` knows which definition it passes.
                    let own =
                        self.macros.definitions.last().map(|last| Mark { definition: last.id, expansion: last.id });
                    item.ident = item.ident.as_ref().zip(own).map(|(name, own)| marked(name, own));
                    self.any_known = true;
                }
                Stmt::Item(item) => {
                    let outer = std::mem::replace(&mut self.in_native_item, true);
                    self.visit_item_mut(item);
                    self.in_native_item = outer;
                }
                _ => self.visit_stmt_mut(&mut statement),
            }
            expanded.push(statement);
        }
        expanded
    }

    fn items(&mut self, items: Vec<Item>) -> Vec<Item> {
        let expand = |mut item| {
            match &item {
                Item::Macro(definition) if definition.ident.is_some() => self.macros.declare(definition),
                Item::Macro(call) if self.is_known(&call.mac) => {
                    return self.expand(&call.mac, list, Self::items).unwrap_or_default();
                }
                _ => self.visit_item_mut(&mut item),
            }
            vec![item]
        };
        items.into_iter().flat_map(expand).collect()
    }

    fn impl_items(&mut self, items: Vec<ImplItem>) -> Vec<ImplItem> {
        let expand = |mut item| match &item {
            ImplItem::Macro(call) if self.is_known(&call.mac) => {
                self.expand(&call.mac, list, Self::impl_items).unwrap_or_default()
            }
            _ => {
                self.visit_impl_item_mut(&mut item);
                vec![item]
            }
        };
        items.into_iter().flat_map(expand).collect()
    }
}

/// What takes the place of a refused call, so that lowering raises no second error.
fn refused() -> Expr {
    parse_quote!(::core::unreachable!())
}

fn list<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}

/// In an expression, the compiler ignores a semicolon at the end of an expansion.
fn expression(input: ParseStream) -> syn::Result<Expr> {
    let (expr, _): (Expr, Option<Token![;]>) = (input.parse()?, input.parse()?);
    Ok(expr)
}

/// A call that ends the expansion of a statement is a statement too.
fn statement_list(input: ParseStream) -> syn::Result<Vec<Stmt>> {
    let mut statements = Block::parse_within(input)?;
    statements.retain(|statement| !matches!(statement, Stmt::Expr(Expr::Verbatim(empty), _) if empty.is_empty()));
    if let Some(last) = statements.last_mut()
        && let Stmt::Expr(Expr::Macro(call), semi_token) = last
    {
        *last = Stmt::Macro(StmtMacro { attrs: Vec::new(), mac: call.mac.clone(), semi_token: *semi_token });
    }
    Ok(statements)
}

impl VisitMut for Expander<'_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let in_scope = self.macros.definitions.len();
        block.stmts = self.statements(std::mem::take(&mut block.stmts));
        self.macros.definitions.truncate(in_scope);
        // A call in braces ends its statement, which the expression that it expands to may not.
        for statement in block.stmts.iter_mut().rev().skip(1) {
            if let Stmt::Expr(_, end) | Stmt::Macro(StmtMacro { semi_token: end, .. }) = statement {
                end.get_or_insert_default();
            }
        }
    }

    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        let in_scope = self.macros.definitions.len();
        if let Some((_, items)) = &mut module.content {
            *items = self.items(std::mem::take(items));
        }
        let mut names = module.attrs.iter().filter_map(|attribute| attribute.path().get_ident());
        if !names.any(|name| unmarked(name) == "macro_use") {
            self.macros.definitions.truncate(in_scope);
        }
    }

    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        let items = std::mem::take(&mut block.items);
        visit_mut::visit_item_impl_mut(self, block);
        block.items = self.impl_items(items);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(call) if self.is_known(&call.mac) => {
                let expansion = self.expand(&call.mac, expression, |this, mut expr| {
                    this.visit_expr_mut(&mut expr);
                    let paren_token = syn::token::Paren(call.mac.path.span());
                    Expr::Paren(syn::ExprParen { attrs: Vec::new(), paren_token, expr: Box::new(expr) })
                });
                *expr = expansion.unwrap_or_else(refused);
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        match pattern {
            Pat::Macro(call) if self.is_known(&call.mac) => {
                let expansion = self.expand(&call.mac, Pat::parse_multi_with_leading_vert, |this, mut pattern| {
                    this.visit_pat_mut(&mut pattern);
                    if matches!(pattern, Pat::Or(_)) { parse_quote!((#pattern)) } else { pattern }
                });
                *pattern = expansion.unwrap_or_else(|| parse_quote!(_));
            }
            _ => visit_mut::visit_pat_mut(self, pattern),
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Macro(call) if self.is_known(&call.mac) => {
                let expansion = self.expand(&call.mac, Type::parse, |this, mut ty| {
                    this.visit_type_mut(&mut ty);
                    ty
                });
                *ty = expansion.unwrap_or_else(|| parse_quote!(f64));
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    /// A call of a macro that is not known.
    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if self.in_native_item {
            return;
        }
        match cfg::first_in(call.tokens.clone()) {
            Some(span) => self.errors.at(span, HIDDEN_CFG),
            None => {
                call.tokens = token::to_syntax(&token::lex(call.tokens.clone()));
                macro_arguments::visit(self, call);
            }
        }
    }

    fn visit_attribute_mut(&mut self, attribute: &mut syn::Attribute) {
        if let Some(span) = cfg::first_in(attribute.to_token_stream()).filter(|_| !self.in_native_item) {
            self.errors.at(span, MISPLACED_CFG);
        }
    }
}
