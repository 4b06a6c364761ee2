//! What the user's names stand for.

use super::value::Value;
use crate::model::{Code, among};
use proc_macro2::Span;
use quote::quote;
use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Ident, Item, UseTree};

#[derive(Clone)]
pub(super) struct Binding {
    pub(super) name: Ident,
    /// `None` for an item, which hides the variables of outer blocks.
    pub(super) value: Option<Value>,
    /// How many of the blocks around it have items.
    depth: usize,
}

#[derive(Clone, Default)]
pub(super) struct Names {
    pub(super) bindings: Vec<Binding>,
    /// The items of each enclosing block that has any, outermost first.
    pub(super) items: Vec<Code>,
    /// How many of those blocks it takes to reach the last whose names are not all known, as with a glob import.
    pub(super) opaque: usize,
    /// The names that the body imports from an enum; `None` for all of its variants.
    variants: Vec<Option<Ident>>,
    /// The names that the body gives by `use .. as`.
    renamed: Vec<Ident>,
    /// All copies share it.
    pub(super) history: Rc<RefCell<History>>,
}

/// Tells when the same text may have come to have other types.
#[derive(Default)]
pub(super) struct History {
    /// It advances whenever a name is bound again, or a block has items.
    pub(super) era: usize,
    bound: HashSet<String>,
}

/// Tells apart the `x` that a `macro_rules!` body writes and the `x` that is passed to it. Spans cannot
/// be compared, but two at one place print the same only if they resolve names in the same way.
fn hygiene(name: &Ident) -> String {
    format!("{:?}", Span::call_site().resolved_at(name.span()))
}

/// What `name` refers to, among these declarations, innermost first.
pub(super) fn resolve<'a, T>(name: &Ident, declared: impl Iterator<Item = (T, &'a Ident)>) -> Option<T> {
    let text = name.unraw().to_string();
    let namesakes = declared.filter(|(_, declared)| declared.unraw() == text);
    // Any will do if none has the same hygiene: another macro may give one variable several spans.
    namesakes.min_by_key(|(_, declared)| hygiene(declared) != hygiene(name)).map(|(meaning, _)| meaning)
}

impl Names {
    pub(super) fn bind(&mut self, name: &Ident, value: Option<Value>) {
        let mut history = self.history.borrow_mut();
        history.era += usize::from(!history.bound.insert(name.unraw().to_string()));
        self.bindings.push(Binding { name: name.clone(), value, depth: self.items.len() });
    }

    fn binding(&self, name: &Ident) -> Option<&Binding> {
        // An item has no hygiene, so it counts as declared by this very name.
        let declared = self.bindings.iter().rev().filter(|binding| binding.name.unraw() == name.unraw());
        resolve(name, declared.map(|binding| (binding, binding.value.as_ref().map_or(name, |_| &binding.name))))
    }

    /// The value of a local variable.
    pub(super) fn get(&self, name: &Ident) -> Option<Value> {
        self.binding(name)?.value.clone()
    }

    /// If an item of unknown name may hide the variable, code that compiles only if none does.
    pub(super) fn probe(&self, name: &Ident) -> Option<Code> {
        let depth = self.binding(name).filter(|binding| binding.depth < self.opaque)?.depth;
        let (outer, inner) = self.items.split_at(depth);
        let used = among(inner, quote!(let _: __psi::VariableNotHidden = #name;));
        Some(Code::new(among(outer, quote!({ let #name = __psi::VariableNotHidden; #used }))))
    }

    /// Brings the items of a block into scope.
    pub(super) fn declare(&mut self, items: &[&Item]) {
        for item in items {
            match item {
                Item::Const(item) => self.bind(&item.ident, None),
                Item::Static(item) => self.bind(&item.ident, None),
                Item::Fn(item) => self.bind(&item.sig.ident, None),
                Item::Use(item) => self.import(&item.tree),
                Item::Struct(_) | Item::ForeignMod(_) | Item::Macro(_) => self.opaque = self.items.len() + 1,
                _ => {}
            }
        }
        if !items.is_empty() {
            self.history.borrow_mut().era += 1;
            self.items.push(Code::new(quote!(#(#items)*)));
        }
    }

    /// Whether a name by itself may be that of a variant.
    pub(super) fn may_be_variant(&self, name: &Ident) -> bool {
        !self.renamed.contains(name)
            && self.variants.iter().any(|variant| variant.as_ref().is_none_or(|variant| variant == name))
    }

    fn import_variants(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Name(name) => self.variants.push(Some(name.ident.clone())),
            UseTree::Glob(_) => self.variants.push(None),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.import_variants(tree)),
            UseTree::Path(_) | UseTree::Rename(_) => {}
        }
    }

    fn import(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => {
                if crate::shape::is_camel_case(&path.ident) {
                    self.import_variants(&path.tree);
                }
                self.import(&path.tree);
            }
            UseTree::Name(name) => self.bind(&name.ident, None),
            UseTree::Rename(rename) => {
                self.renamed.push(rename.rename.clone());
                self.bind(&rename.rename, None);
            }
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.import(tree)),
            UseTree::Glob(_) => self.opaque = self.items.len() + 1,
        }
    }
}

/// The name, if a path is nothing more.
pub(super) fn simple(path: &syn::ExprPath) -> Option<&Ident> {
    path.path.get_ident().filter(|_| path.qself.is_none())
}
