//! Spells out where an array becomes a slice: `&TABLE` turns into `&TABLE[..]`.
//!
//! Rust makes that coercion in each arm of an `if` or a `match` whose type is declared as a slice. The arms may be
//! arrays of different lengths, whose counterparts would have no type in common.

use crate::shape::referent;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ItemFn, Local, Pat, ReturnType, Stmt, Type, parse_quote};

pub(crate) fn spell_out(function: &mut ItemFn) {
    let returns_slice = matches!(&function.sig.output, ReturnType::Type(_, ty) if is_shared_slice(ty));
    Coercions { returns_slice }.visit_block_mut(&mut function.block);
    if returns_slice {
        slice_tail(&mut function.block);
    }
}

fn is_shared_slice(ty: &Type) -> bool {
    matches!(crate::shape::bare(ty), Type::Reference(reference) if reference.mutability.is_none())
        && matches!(referent(ty), Type::Slice(_))
}

fn slice_tail(block: &mut Block) {
    if let Some(Stmt::Expr(tail, None)) = block.stmts.last_mut() {
        slice(tail);
    }
}

fn slice(expr: &mut Expr) {
    match expr {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => slice(expr),
        Expr::Block(block) => slice_tail(&mut block.block),
        Expr::Match(choice) => choice.arms.iter_mut().for_each(|arm| slice(&mut arm.body)),
        Expr::If(branch) => {
            slice_tail(&mut branch.then_branch);
            branch.else_branch.iter_mut().for_each(|(_, otherwise)| slice(otherwise));
        }
        Expr::Reference(_) | Expr::Path(_) | Expr::Field(_) | Expr::Index(_) => {
            let whole = Box::new(std::mem::replace(expr, Expr::PLACEHOLDER));
            let whole = Box::new(Expr::Paren(syn::ExprParen { expr: whole, ..parse_quote!((whole)) }));
            let all = Box::new(Expr::Index(syn::ExprIndex { expr: whole, ..parse_quote!(whole[..]) }));
            *expr = Expr::Reference(syn::ExprReference { expr: all, ..parse_quote!(&all) });
        }
        _ => {}
    }
}

struct Coercions {
    /// Whether a `return` here gives a slice.
    returns_slice: bool,
}

impl VisitMut for Coercions {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        Self { returns_slice: false }.visit_expr_mut(&mut closure.body);
    }

    /// In `f(&[&[x], &[y, z]])` the inner arrays are taken for slices, as they nearly always are.
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        let (Expr::Call(syn::ExprCall { args, .. }) | Expr::MethodCall(syn::ExprMethodCall { args, .. })) = expr else {
            return;
        };
        let is_row = |row: &Expr| matches!(row, Expr::Reference(row) if row.mutability.is_none() && matches!(*row.expr, Expr::Array(_)));
        for argument in args {
            if let Expr::Reference(reference) = argument
                && let Expr::Array(rows) = &mut *reference.expr
                && rows.elems.iter().any(is_row)
            {
                rows.elems.iter_mut().for_each(slice);
            }
        }
    }

    fn visit_expr_return_mut(&mut self, exit: &mut syn::ExprReturn) {
        visit_mut::visit_expr_return_mut(self, exit);
        exit.expr.iter_mut().filter(|_| self.returns_slice).for_each(|value| slice(value));
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        visit_mut::visit_local_mut(self, local);
        let (Pat::Type(typed), Some(init)) = (&local.pat, &mut local.init) else { return };
        let is_mutable = matches!(&*typed.pat, Pat::Ident(name) if name.mutability.is_some());
        let has_arms = matches!(crate::lower::bare(&init.expr), Expr::If(_) | Expr::Match(_));
        if is_shared_slice(&typed.ty) && (is_mutable || has_arms) {
            slice(&mut init.expr);
        }
    }
}
