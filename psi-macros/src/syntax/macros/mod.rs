//! Expands the `macro_rules!` whose definitions the attribute can see.
//!
//! | module | job |
//! |---|---|
//! | `expander` | find the calls, and the definition in scope at each |
//! | `imports` | find the definitions that a module brings in by `use` |
//! | `rules`, `fragment`, `token` | choose a rule as the compiler does, and transcribe it |
//! | `marks` | record which expansion wrote each name |
//! | `hygiene` | rename the variables and labels that would capture another's uses once the marks are gone |
//! | `cleanup` | remove the marks |

mod cleanup;
mod expander;
mod fragment;
mod hygiene;
mod imports;
mod marks;
mod rules;
mod token;

pub(crate) use imports::Importable;
pub(super) use marks::unmarked;

use crate::errors::Errors;
use expander::Expander;
use std::cell::Cell;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Ident, ImplItem, Item, ItemFn, ItemMacro, Macro, parse_quote};

struct Definition {
    name: Ident,
    id: usize,
    /// `None` if they could not be read, which matters only if the macro is called.
    rules: Option<Vec<rules::Rule>>,
    /// Whether it stands for a macro that unrolls a loop, and writes that loop instead.
    is_unrolling: bool,
}

/// The macros in textual scope at some place.
#[derive(Clone, Default)]
pub(crate) struct Macros {
    /// A later one shadows an earlier one.
    definitions: Vec<Rc<Definition>>,
    /// Those that the current module imports, which any in textual scope shadows.
    imported: Vec<Rc<Definition>>,
    /// Numbers the definitions, the expansions and the renamed variables. Clones share it.
    counter: Rc<Cell<usize>>,
}

impl Macros {
    /// Brings a `macro_rules!` into scope. Any other macro item is ignored.
    pub(crate) fn declare(&mut self, item: &ItemMacro) {
        if let Some(name) = &item.ident {
            self.definitions.push(Rc::new(self.definition(name, item.mac.tokens.clone())));
        }
    }

    fn definition(&self, name: &Ident, rules: proc_macro2::TokenStream) -> Definition {
        Definition { name: unmarked(name).unraw(), id: self.next_id(), rules: rules::parse(rules), is_unrolling: false }
    }

    /// Takes over the definitions in textual scope at the end of an inner module that has `#[macro_use]`.
    pub(crate) fn adopt(&mut self, inner: Self) {
        self.definitions = inner.definitions;
    }

    /// Expands the calls in a function. It takes more than the body, since an argument may need another name.
    pub(crate) fn expand_in(&self, function: &mut ItemFn, errors: &mut Errors) {
        let mut item = Item::Fn(function.clone());
        if self.expand(&mut item, errors)
            && let Item::Fn(expanded) = item
        {
            *function = expanded;
        }
    }

    /// The items that a call in a module stands for, with all known macros in them expanded.
    ///
    /// `None` if the macro is not known or cannot be expanded. The definitions among the items are for
    /// [`declare`](Self::declare), and are not to be emitted.
    pub(crate) fn expand_items(&self, call: &Macro) -> Option<Vec<Item>> {
        let Macro { path, tokens, .. } = call;
        match self.expand_wrapped(call, parse_quote!(mod wrapper { #path! { #tokens } }))? {
            Item::Mod(module) => module.content.map(|(_, items)| items),
            _ => None,
        }
    }

    /// The same for a call in an `impl` block.
    pub(crate) fn expand_impl_items(&self, call: &Macro) -> Option<Vec<ImplItem>> {
        let Macro { path, tokens, .. } = call;
        match self.expand_wrapped(call, parse_quote!(impl Wrapper { #path! { #tokens } }))? {
            Item::Impl(block) => Some(block.items),
            _ => None,
        }
    }

    fn expand_wrapped(&self, call: &Macro, mut wrapper: Item) -> Option<Item> {
        self.find(call)?;
        let mut errors = Errors::default();
        self.expand(&mut wrapper, &mut errors);
        (errors.len() == 0).then_some(wrapper)
    }

    /// Tells whether the item has any macro that is known.
    fn expand(&self, item: &mut Item, errors: &mut Errors) -> bool {
        if !Expander::run(self.clone(), item, errors) {
            return false;
        }
        hygiene::rename(item, self.next_id(), errors);
        cleanup::run(item);
        true
    }

    fn find(&self, call: &Macro) -> Option<Rc<Definition>> {
        let name = unmarked(call.path.get_ident()?).unraw();
        self.imported.iter().chain(&self.definitions).rfind(|definition| definition.name == name).cloned()
    }

    fn next_id(&self) -> usize {
        self.counter.replace(self.counter.get() + 1)
    }
}
