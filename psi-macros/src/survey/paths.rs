//! Spells a type that one inner module has written, so that it means the same in another.

use super::{Module, only};
use crate::methods::find;
use crate::shape::is_integer;
use quote::format_ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Ident, Item, Path, Type, Visibility};

/// A module or a type.
pub(super) struct Declaration {
    name: Ident,
    /// The path of the module that it is in.
    module: Vec<Ident>,
    /// Whether the whole crate may name it.
    is_public: bool,
}

impl Declaration {
    pub(super) fn of(item: &Item, module: &[Ident]) -> Option<Self> {
        let (Item::Mod(syn::ItemMod { ident, vis, .. })
        | Item::Struct(syn::ItemStruct { ident, vis, .. })
        | Item::Enum(syn::ItemEnum { ident, vis, .. })
        | Item::Type(syn::ItemType { ident, vis, .. })) = item
        else {
            return None;
        };
        let is_public = match vis {
            Visibility::Restricted(to) => to.path.is_ident("crate"),
            _ => matches!(vis, Visibility::Public(_)),
        };
        Some(Self { name: ident.clone(), module: module.to_vec(), is_public })
    }
}

impl Module {
    /// The type `ty` of the module at `there`, as this module can write it. A wrong guess gives a key that no call has.
    pub(crate) fn respelled(&self, ty: &Type, there: &[Ident]) -> Option<Type> {
        let (mut ty, mut speller) = (ty.clone(), Speller { here: self, is_complete: true });
        if there != self.path {
            speller.visit_type_mut(&mut ty);
        }
        speller.is_complete.then_some(ty)
    }

    /// The names that lead from here to the only type of this name, if it is visible.
    fn way_to(&self, name: &Ident) -> Option<Vec<Ident>> {
        let all = &self.survey.declarations;
        let declared = only(all.iter().filter(|declared| declared.name == *name))?;
        let shared = self.path.iter().zip(&declared.module).take_while(|(here, there)| here == there).count();
        let is_visible = |declared: &Declaration| declared.is_public || self.path.starts_with(&declared.module);
        let is_on_the_way = |module: &&Declaration| {
            declared.module.starts_with(&module.module)
                && declared.module.get(module.module.len()) == Some(&module.name)
        };
        let up = vec![format_ident!("super"); self.path.len() - shared];
        (is_visible(declared) && all.iter().filter(is_on_the_way).all(is_visible))
            .then(|| [&up, &declared.module[shared..]].concat())
    }
}

struct Speller<'a> {
    here: &'a Module,
    is_complete: bool,
}

impl VisitMut for Speller<'_> {
    fn visit_path_mut(&mut self, path: &mut Path) {
        visit_mut::visit_path_mut(self, path);
        let first = &path.segments[0].ident;
        let is_universal =
            is_integer(first) || find("bool f32 f64 str Option Vec Self crate core std", &first.to_string()).is_some();
        if is_universal || self.here.imports.path_of(first).is_some() {
            return;
        }
        match self.here.way_to(first) {
            Some(way) => path.segments = way.into_iter().map(Into::into).chain(path.segments.clone()).collect(),
            None => self.is_complete = false,
        }
    }
}
