//! The `use` items of one module.

use syn::{Ident, Item, UseTree};

#[derive(Default)]
pub(crate) struct Imports {
    /// Each name that is brought in, with its path. That of a trait may be `_`.
    named: Vec<(Ident, Vec<Ident>)>,
    globs: Vec<Vec<Ident>>,
}

impl Imports {
    pub(crate) fn of<'a>(items: impl IntoIterator<Item = &'a Item>) -> Self {
        let mut imports = Self::default();
        for item in items {
            if let Item::Use(import) = item {
                imports.add(&import.tree, Vec::new());
            }
        }
        imports
    }

    fn add(&mut self, tree: &UseTree, mut path: Vec<Ident>) {
        match tree {
            UseTree::Path(step) => {
                path.push(step.ident.clone());
                self.add(&step.tree, path);
            }
            UseTree::Name(syn::UseName { ident: name @ ident })
            | UseTree::Rename(syn::UseRename { ident, rename: name, .. }) => {
                path.push(ident.clone());
                self.named.push((name.clone(), path));
            }
            UseTree::Glob(_) => self.globs.push(path),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add(tree, path.clone())),
        }
    }

    pub(crate) fn named(&self) -> impl Iterator<Item = (&Ident, &[Ident])> {
        self.named.iter().map(|(name, path)| (name, &path[..]))
    }

    /// The path that is brought in under this name.
    pub(crate) fn path_of(&self, name: &Ident) -> Option<&[Ident]> {
        self.named().find(|(known, _)| *known == name).map(|(_, path)| path)
    }

    /// Whether this item of another crate is brought in, under any name.
    pub(crate) fn has(&self, krate: &str, item: &str) -> bool {
        self.named().any(|(_, path)| matches!(path, [root, name] if root == krate && name == item))
    }

    /// Whether there is a `use name::name` or a `use name::*`, by any path.
    pub(crate) fn has_namesake_from(&self, name: &Ident) -> bool {
        self.path_of(name).is_some_and(|path| path.ends_with(&[name.clone(), name.clone()]))
            || self.globs.iter().any(|path| path.last() == Some(name))
    }

    /// Whether all of another crate is brought in.
    pub(crate) fn has_all_of(&self, krate: &str) -> bool {
        self.globs.iter().any(|path| matches!(&path[..], [root] if root == krate))
    }
}
