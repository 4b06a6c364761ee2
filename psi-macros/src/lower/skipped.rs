//! Code that only makes an error or a message. It is not run, so it must have no other effect.

use super::Lowerer;
use super::expr::bare;
use super::value::Value;
use crate::methods::{self, RealMethod, find};
use crate::sites;
use crate::syntax::visit_arguments;
use proc_macro2::TokenTree;
use syn::Expr;
use syn::visit_mut::{self, VisitMut};

/// Finds what may assign to a variable, leave, or panic on purpose.
struct Effects<'a, 'b> {
    lowerer: &'a Lowerer<'b>,
    found: bool,
}

impl Effects<'_, '_> {
    /// The variable that a place expression starts from.
    fn root(&self, expr: &Expr) -> Option<Value> {
        match bare(expr) {
            Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Index(syn::ExprIndex { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { expr: inner, .. }) => self.root(inner),
            Expr::Path(path) => self.lowerer.names.get(super::names::simple(path)?),
            _ => None,
        }
    }

    fn names_a_changeable(&self, tokens: proc_macro2::TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(name) => self.lowerer.names.get(&name).is_some_and(|value| is_changeable(&value)),
            TokenTree::Group(group) => self.names_a_changeable(group.stream()),
            _ => false,
        })
    }
}

fn is_changeable(value: &Value) -> bool {
    match value {
        Value::Tuple(fields) => fields.iter().any(is_changeable),
        _ => matches!(
            value,
            Value::Place(_) | Value::Borrow(_) | Value::Vector(_) | Value::Sequence(_) | Value::Closure(_)
        ),
    }
}

impl VisitMut for Effects<'_, '_> {
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let name = call.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        let only_formats = find("format format_args concat stringify anyhow eyre", &name).is_some();
        self.found |=
            find(methods::PANICS, &name).is_some() || !only_formats && self.names_a_changeable(call.tokens.clone());
        visit_arguments(call, self);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.found |= match &*expr {
            Expr::Binary(binary) => super::operator::assigns(&binary.op),
            Expr::Reference(reference) => reference.mutability.is_some(),
            Expr::MethodCall(call) => {
                let name = call.method.to_string();
                let only_reads =
                    find("to_string clone into len", &name).is_some() || RealMethod::named(&name).is_some();
                name == "unwrap"
                    || name == "expect"
                    || !only_reads && self.names_a_changeable(quote::ToTokens::to_token_stream(&call.receiver))
            }
            // A `&mut` may be passed on without being written again, and a closure may assign to what it captures.
            Expr::Call(call) => call.args.iter().any(|argument| {
                matches!(
                    (bare(argument), self.root(argument)),
                    (Expr::Path(_), Some(Value::Borrow(_) | Value::Sequence(_) | Value::Tuple(_)))
                )
            }),
            Expr::Path(_) => matches!(self.root(expr), Some(Value::Closure(_))),
            _ => matches!(expr, Expr::Assign(_) | Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Try(_)),
        };
        visit_mut::visit_expr_mut(self, expr);
    }
}

impl Lowerer<'_> {
    /// Whether an expression may assign to a variable, leave, or panic on purpose.
    pub(super) fn has_effects(&self, expr: &Expr) -> bool {
        let mut effects = Effects { lowerer: self, found: false };
        effects.visit_expr_mut(&mut expr.clone());
        effects.found
    }

    pub(super) fn skip(&mut self, expr: &Expr) {
        if self.has_effects(expr) {
            let message = "`#[inclusion]` does not run the code that makes an error or a message, so that code cannot \
                           change a variable, leave or panic; move that part to a `let` before it";
            self.errors.on(sites::unmarked(expr), message);
        }
    }
}
