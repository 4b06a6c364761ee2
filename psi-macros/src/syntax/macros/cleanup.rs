//! Removes the marks from an expanded item, and the definitions that nothing can call any more.

use super::marks::unmarked;
use super::token;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Item, Macro, Stmt};

pub(super) fn run(item: &mut Item) {
    Cleanup { calls_in_items: 0, in_body: false, in_native_item: false }.visit_item_mut(item);
}

struct Cleanup {
    /// How many calls are left in the items of bodies. The compiler may need the definitions to expand them.
    calls_in_items: usize,
    in_body: bool,
    in_native_item: bool,
}

impl VisitMut for Cleanup {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let (calls, outer) = (self.calls_in_items, std::mem::replace(&mut self.in_body, true));
        visit_mut::visit_block_mut(self, block);
        self.in_body = outer;
        if self.calls_in_items == calls {
            block.stmts.retain(|statement| !matches!(statement, Stmt::Item(Item::Macro(item)) if item.ident.is_some()));
        }
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            Item::Macro(definition) if definition.ident.is_some() && self.in_body => Unmark.visit_item_mut(item),
            // A definition in a module keeps its marks, for the calls that follow it.
            Item::Macro(definition) if definition.ident.is_some() => {}
            _ => {
                let outer = std::mem::replace(&mut self.in_native_item, self.in_body);
                visit_mut::visit_item_mut(self, item);
                self.in_native_item = outer;
            }
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        self.calls_in_items += usize::from(self.in_native_item);
        Unmark.visit_macro_mut(call);
    }

    fn visit_ident_mut(&mut self, name: &mut Ident) {
        Unmark.visit_ident_mut(name);
    }

    fn visit_token_stream_mut(&mut self, tokens: &mut TokenStream) {
        Unmark.visit_token_stream_mut(tokens);
    }
}

/// Removes all marks, and the kinds of the fragments that are left in the arguments of unknown macros.
struct Unmark;

impl VisitMut for Unmark {
    fn visit_ident_mut(&mut self, name: &mut Ident) {
        *name = unmarked(name);
    }

    fn visit_token_stream_mut(&mut self, tokens: &mut TokenStream) {
        let unmark = |token| match token {
            TokenTree::Ident(name) => unmarked(&name).into(),
            TokenTree::Group(group) => {
                let mut inner = group.stream();
                self.visit_token_stream_mut(&mut inner);
                let mut unmarked = Group::new(group.delimiter(), inner);
                unmarked.set_span(group.span());
                TokenTree::Group(unmarked)
            }
            token => token,
        };
        *tokens = token::to_syntax(&token::lex(tokens.clone())).into_iter().map(unmark).collect();
    }
}
