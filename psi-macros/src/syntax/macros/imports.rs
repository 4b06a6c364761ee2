//! The macros that a module brings in by `use`, rather than by their place in the text.

use super::marks::unmarked;
use super::{Definition, Macros};
use crate::imports::Imports;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use std::rc::Rc;
use syn::{Ident, Item, ItemMod};

/// The rules of each `macro_rules!` in an annotated module, by its path from that module's own name on.
#[derive(Default)]
pub(crate) struct Importable(Vec<(Vec<Ident>, TokenStream)>);

impl Importable {
    pub(crate) fn of(module: &ItemMod) -> Self {
        let mut all = Self::default();
        all.add(module, &[]);
        all
    }

    fn add(&mut self, module: &ItemMod, outer: &[Ident]) {
        let here = [outer, std::slice::from_ref(&module.ident)].concat();
        let Some((_, items)) = &module.content else { return };
        let imports = Imports::of(items);
        // After `use other as name`, the path to `name` leads to the other macro.
        let is_renamed = |name: &Ident| imports.path_of(name).is_some_and(|path| path != std::slice::from_ref(name));
        for item in items {
            match item {
                Item::Mod(inner) => self.add(inner, &here),
                Item::Macro(item) if let Some(name) = item.ident.as_ref().filter(|name| !is_renamed(name)) => {
                    self.0.push(([&here[..], std::slice::from_ref(name)].concat(), item.mac.tokens.clone()));
                }
                _ => {}
            }
        }
    }

    /// The only definition that `path` can name in the module at `here`. An attribute is not told where its module is,
    /// so a path from `crate` need only end with the definition's, and the compiler checks the rest.
    fn find(&self, path: &[Ident], here: &[Ident]) -> Option<&(Vec<Ident>, TokenStream)> {
        let mut resolved = here.to_vec();
        for name in path {
            match name.to_string().as_str() {
                "self" | "crate" => {}
                "super" => drop(resolved.pop()?),
                _ => resolved.push(name.clone()),
            }
        }
        let is_absolute = path.first().is_some_and(|root| root == "crate");
        let mut found =
            self.0.iter().filter(|(own, _)| if is_absolute { path.ends_with(own) } else { resolved == *own });
        found.next().filter(|_| found.next().is_none())
    }

    /// Items that fail the build unless the module at `here` is where its imports from `crate` take it to be.
    pub(crate) fn checks(&self, imports: &Imports, here: &[Ident], krate: &syn::Path) -> TokenStream {
        let check = |(name, path): (&Ident, &[Ident])| {
            let (own, _) = self.find(path, here).filter(|_| path[0] == "crate")?;
            let assumed: String =
                path[1..path.len() - own.len()].iter().chain(here).map(|name| format!("::{name}")).collect();
            let message =
                "`#[inclusion]` takes this for the macro of that name in the annotated module; rename one of them";
            Some(quote::quote_spanned! {crate::model::located(name.span())=>
                const _: () = ::core::assert!(#krate::__private::is_module(::core::module_path!(), #assumed), #message);
            })
        };
        imports.named().filter_map(check).collect()
    }
}

/// What `unroll!` of the crate crunchy computes. Its greatest length is only a limit on the code that it writes.
fn unrolling_rules() -> TokenStream {
    quote! {
        (for $i:ident in $start:tt..$end:tt { $($body:tt)* }) => {
            for $i in ($start as usize)..$end { $($body)* }
        };
        (for $i:ident < $most:tt in $start:tt..$end:tt { $($body:tt)* }) => {{
            ::core::assert!($end <= $most);
            for $i in ($start as usize)..$end { $($body)* }
        }};
    }
}

/// Whether there is a `break` or a `continue`. In an unrolled loop it would leave an outer one.
pub(super) fn leaves_a_loop(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(word) => ["break", "continue"].contains(&unmarked(&word).to_string().as_str()),
        TokenTree::Group(group) => leaves_a_loop(&group.stream()),
        _ => false,
    })
}

impl Macros {
    /// Enters the module at `here`, which has these imports.
    pub(crate) fn import(&mut self, imports: &Imports, importable: &Importable, here: &[Ident]) {
        let definition = |(name, path): (&Ident, &[Ident])| match path {
            [krate, unroll] if krate == "crunchy" && unroll == "unroll" => {
                Some(Definition { is_unrolling: true, ..self.definition(name, unrolling_rules()) })
            }
            _ => importable.find(path, here).map(|(_, rules)| self.definition(name, rules.clone())),
        };
        self.imported = imports.named().filter_map(definition).map(Rc::new).collect();
    }
}
