//! Resolves variables and labels as the compiler does, and renames each that would hide what a use refers to.
//!
//! A use refers to the innermost binding with the same name and marks. Where the search passes the definition of the
//! macro that gave the use its latest mark, it drops that mark, and goes on among the names that the definition sees.

use super::marks::{self, Mark, unmarked};
use crate::errors::Errors;
use crate::syntax::macro_arguments;
use proc_macro2::{Ident, TokenTree};
use quote::format_ident;
use std::collections::HashMap;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Item, Label, Pat, Stmt, UseTree};

/// `id` makes the new names unique.
pub(super) fn rename(item: &mut Item, id: usize, errors: &mut Errors) {
    let mut renamed = HashMap::new();
    // The first walk finds the bindings to rename, and the second renames them.
    for renaming in [false, true] {
        let (scope, renamed) = (Vec::new(), &mut renamed);
        Resolver { scope, renamed, renaming, id, bindings: 0, pattern: None, errors }.visit_item_mut(item);
    }
}

#[derive(Clone)]
struct Binding {
    /// Its place in the order of the walk.
    index: usize,
    /// With an apostrophe for a label.
    name: String,
    marks: Vec<Mark>,
    context: String,
    /// A name in a refutable pattern may be a constant and bind nothing.
    refutable: bool,
}

enum Entry {
    Binding(Binding),
    Definition(usize),
    /// An item of a block, which has no hygiene.
    Item(String),
    Glob,
}

struct Resolver<'a> {
    /// Innermost last.
    scope: Vec<Entry>,
    /// The old names of the bindings that need a new one, by index.
    renamed: &'a mut HashMap<usize, String>,
    renaming: bool,
    id: usize,
    bindings: usize,
    /// Where in the scope the pattern being visited starts, and whether it is refutable.
    pattern: Option<(usize, bool)>,
    errors: &'a mut Errors,
}

fn text(name: &Ident) -> String {
    unmarked(name).unraw().to_string()
}

impl Resolver<'_> {
    fn nested(&mut self, visit: impl FnOnce(&mut Self)) {
        let (depth, pattern) = (self.scope.len(), self.pattern.take());
        visit(self);
        self.scope.truncate(depth);
        self.pattern = pattern;
    }

    fn bind_all<'p>(&mut self, patterns: impl IntoIterator<Item = &'p mut Pat>, refutable: bool) {
        let outer = self.pattern.replace((self.scope.len(), refutable));
        patterns.into_iter().for_each(|pattern| self.visit_pat_mut(pattern));
        self.pattern = outer;
    }

    fn bind(&mut self, ident: &mut Ident, name: String) {
        let (start, refutable) = self.pattern.unwrap_or((self.scope.len(), false));
        let (marks, context) = (marks::marks(ident), marks::context(ident));
        let mut binding = Binding { index: self.bindings, name, marks, context, refutable };
        self.bindings += 1;
        for entry in &self.scope[start..] {
            match entry {
                // The alternatives of `a | b` bind the same variables.
                Entry::Binding(other) if other.name == binding.name && other.marks == binding.marks => {
                    binding.index = if other.context == binding.context { other.index } else { binding.index };
                }
                Entry::Binding(other) if other.name == binding.name && !other.name.starts_with(char::is_uppercase) => {
                    self.renamed.insert(other.index, other.name.clone());
                }
                _ => {}
            }
        }
        self.apply(ident, binding.index);
        self.scope.push(Entry::Binding(binding));
    }

    fn apply(&self, ident: &mut Ident, index: usize) {
        if self.renaming && self.renamed.contains_key(&index) {
            *ident = format_ident!("__{}_{}_{index}", text(ident), self.id, span = ident.span());
        }
    }

    /// The place in the scope of the binding or item that a use refers to.
    fn find(&self, ident: &Ident, name: &str, context: Option<&str>) -> Option<usize> {
        let mut marks = marks::marks(ident);
        self.scope.iter().rposition(|entry| match entry {
            Entry::Binding(binding) => {
                binding.name == name && binding.marks == marks && context.is_none_or(|own| own == binding.context)
            }
            Entry::Definition(id) => {
                marks.pop_if(|mark| mark.definition == *id);
                false
            }
            Entry::Item(item) => item == name,
            Entry::Glob => false,
        })
    }

    fn refer(&mut self, ident: &mut Ident, name: &str) {
        // As in lowering, any context will do if none is the same: another macro may give a variable several spans.
        let place = self.find(ident, name, Some(&marks::context(ident))).or_else(|| self.find(ident, name, None));
        let target = place.and_then(|place| match &self.scope[place] {
            Entry::Binding(binding) => Some(binding.index),
            _ => None,
        });
        let mut ambiguous = false;
        for entry in &self.scope[place.map_or(0, |place| place + 1)..] {
            match entry {
                Entry::Binding(hiding) if hiding.name == name => {
                    ambiguous |= hiding.refutable && (target.is_none() || name.starts_with(char::is_uppercase));
                    self.renamed.insert(hiding.index, hiding.name.clone());
                }
                Entry::Glob => ambiguous |= target.is_some_and(|target| self.renamed.contains_key(&target)),
                _ => {}
            }
        }
        if ambiguous && self.renaming {
            let message = "is used both inside and outside a macro, and `#[inclusion]` cannot tell whether it is a \
                           variable or an item; rename the variable, or name the item by a path";
            self.errors.at(ident.span(), format!("`{name}` {message}"));
        }
        if let Some(index) = target {
            self.apply(ident, index);
        }
    }

    fn bind_label(&mut self, label: &mut Option<Label>) {
        if let Some(Label { name, .. }) = label {
            let text = format!("'{}", text(&name.ident));
            self.bind(&mut name.ident, text);
        }
    }

    fn refer_to_label(&mut self, label: &mut Option<syn::Lifetime>) {
        if let Some(label) = label {
            let text = format!("'{}", text(&label.ident));
            self.refer(&mut label.ident, &text);
        }
    }

    fn function(&mut self, signature: &mut syn::Signature, body: &mut Block) {
        let outer = std::mem::take(&mut self.scope);
        let arguments = signature.inputs.iter_mut().filter_map(|input| match input {
            FnArg::Typed(argument) => Some(&mut *argument.pat),
            FnArg::Receiver(_) => None,
        });
        self.bind_all(arguments, false);
        self.visit_block_mut(body);
        self.scope = outer;
    }
}

fn declared(item: &Item) -> Vec<Entry> {
    fn imported(tree: &UseTree) -> Vec<Entry> {
        match tree {
            UseTree::Path(path) => imported(&path.tree),
            UseTree::Name(name) => vec![Entry::Item(text(&name.ident))],
            UseTree::Rename(rename) => vec![Entry::Item(text(&rename.rename))],
            UseTree::Group(group) => group.items.iter().flat_map(imported).collect(),
            UseTree::Glob(_) => vec![Entry::Glob],
        }
    }
    match item {
        Item::Const(item) => vec![Entry::Item(text(&item.ident))],
        Item::Static(item) => vec![Entry::Item(text(&item.ident))],
        Item::Fn(item) => vec![Entry::Item(text(&item.sig.ident))],
        Item::Use(item) => imported(&item.tree),
        _ => Vec::new(),
    }
}

impl VisitMut for Resolver<'_> {
    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.function(&mut function.sig, &mut function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, function: &mut syn::ImplItemFn) {
        self.function(&mut function.sig, &mut function.block);
    }

    fn visit_item_macro_mut(&mut self, _: &mut syn::ItemMacro) {}

    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.nested(|this| {
            for statement in &block.stmts {
                if let Stmt::Item(item) = statement {
                    this.scope.extend(declared(item));
                }
            }
            for statement in &mut block.stmts {
                if let Stmt::Item(Item::Macro(syn::ItemMacro { ident: Some(name), .. })) = statement {
                    this.scope.extend(marks::marks(name).last().map(|own| Entry::Definition(own.definition)));
                }
                this.visit_stmt_mut(statement);
            }
        });
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        self.bind_all([&mut local.pat], local.init.as_ref().is_some_and(|init| init.diverge.is_some()));
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.nested(|this| {
            this.bind_all([&mut arm.pat], true);
            this.visit_expr_mut(&mut arm.body);
        });
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        let name = text(&pattern.ident);
        if name != "None" {
            self.bind(&mut pattern.ident, name);
        }
        pattern.subpat.iter_mut().for_each(|(_, inner)| self.visit_pat_mut(inner));
    }

    /// The shorthand `Point { x }` is written out, since its variable may get another name.
    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token.get_or_insert_default();
        self.visit_pat_mut(&mut field.pat);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(path)
                if path.qself.is_none() && path.path.leading_colon.is_none() && path.path.segments.len() == 1 =>
            {
                let ident = &mut path.path.segments[0].ident;
                self.refer(ident, &text(ident));
            }
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                self.bind_all([&mut *test.pat], true);
            }
            Expr::If(branch) => {
                self.nested(|this| {
                    this.visit_expr_mut(&mut branch.cond);
                    this.visit_block_mut(&mut branch.then_branch);
                });
                branch.else_branch.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
            }
            Expr::Closure(closure) => self.nested(|this| {
                this.bind_all(&mut closure.inputs, false);
                this.visit_return_type_mut(&mut closure.output);
                this.visit_expr_mut(&mut closure.body);
            }),
            Expr::ForLoop(repeat) => self.nested(|this| {
                this.visit_expr_mut(&mut repeat.expr);
                this.bind_label(&mut repeat.label);
                this.bind_all([&mut *repeat.pat], false);
                this.visit_block_mut(&mut repeat.body);
            }),
            Expr::While(syn::ExprWhile { label, .. })
            | Expr::Loop(syn::ExprLoop { label, .. })
            | Expr::Block(syn::ExprBlock { label, .. }) => {
                let (depth, pattern) = (self.scope.len(), self.pattern.take());
                self.bind_label(label);
                visit_mut::visit_expr_mut(self, expr);
                self.scope.truncate(depth);
                self.pattern = pattern;
            }
            Expr::Break(syn::ExprBreak { label, .. }) | Expr::Continue(syn::ExprContinue { label, .. }) => {
                self.refer_to_label(label);
                visit_mut::visit_expr_mut(self, expr);
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    /// A panic's message is no part of an inclusion function, so one that may name a renamed variable is dropped.
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        macro_arguments::visit(self, call);
        let names_renamed = |token: &TokenTree| {
            let text = token.to_string();
            matches!(token, TokenTree::Literal(_))
                && text.contains('{')
                && self.renamed.values().any(|name| text.contains(name))
        };
        if self.renaming && call.tokens.clone().into_iter().any(|token| names_renamed(&token)) {
            call.tokens = call.tokens.clone().into_iter().take_while(|token| !names_renamed(token)).collect();
        }
    }
}
