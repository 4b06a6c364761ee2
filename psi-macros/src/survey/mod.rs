//! What an annotated module declares, at any depth. A function that the module takes unasked must never break the
//! build, so this is used to leave out those whose rewritten form the compiler would reject.
//!
//! | module | job |
//! |---|---|
//! | this one | collect the declarations |
//! | `parameters` | sort a function's type parameters into floats and those that are kept |
//! | `paths` | spell a type of one inner module in another |
//! | `calls` | spell out the calls that only the module explains |

mod calls;
mod parameters;
mod paths;

pub(crate) use parameters::{Bound, bounds_of};

use crate::imports::Imports;
use crate::shape::referent;
use crate::syntax::generics::name_impl_traits;
use crate::syntax::macros::{Importable, Macros};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use syn::{Fields, Generics, Ident, ImplItem, Item, ItemMod, ItemStruct, ItemTrait, Signature, Type};

/// The module that an item is in, if it is in an annotated one.
#[derive(Clone, Default)]
pub(crate) struct Module {
    pub(crate) survey: Rc<Survey>,
    pub(crate) imports: Rc<Imports>,
    /// Its path, from the name of the annotated module on.
    pub(crate) path: Vec<Ident>,
    /// Whether the module above imports its function of the same name, if it has one.
    pub(crate) is_namesake_imported: bool,
}

#[derive(Default)]
pub(crate) struct Survey {
    pub(crate) importable: Importable,
    /// Its modules and its types.
    declarations: Vec<paths::Declaration>,
    modules: Vec<Ident>,
    /// Each with the path of its module.
    traits: Vec<(ItemTrait, Vec<Ident>)>,
    /// Those that it implements for `f64`, or for every type with some bounds.
    traits_of_f64: Vec<Ident>,
    structs: Vec<ItemStruct>,
    enums: Vec<Ident>,
    aliases: Vec<syn::ItemType>,
    /// Its `const`s and `static`s.
    constants: Vec<Ident>,
    /// Each with the path of its module.
    functions: Vec<(Signature, Vec<Ident>)>,
    /// The functions of its traits and of its `impl` blocks.
    ///
    /// Each comes with whether every one of its name is an [accessor](crate::accessor).
    methods: HashMap<Ident, bool>,
    /// The functions of its inherent blocks, each with the name of its type.
    inherent: Vec<(Option<Ident>, Ident)>,
    /// The words and the marks in the bodies that have type parameters.
    in_generic_code: HashSet<String>,
}

/// The last name in the path of a type.
pub(crate) fn type_name(ty: &Type) -> Option<&Ident> {
    if let Type::Path(path) = referent(ty) { path.path.segments.last().map(|last| &last.ident) } else { None }
}

fn add_tokens(tokens: TokenStream, all: &mut HashSet<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => add_tokens(group.stream(), all),
            token => drop(all.insert(token.to_string())),
        }
    }
}

impl Survey {
    pub(crate) fn of(module: &ItemMod, macros: &Macros) -> Self {
        let mut survey = Self { importable: Importable::of(module), ..Self::default() };
        survey.add_module(module, macros, &[]);
        survey
    }

    /// Gives the macros that are in scope at its end.
    fn add_module(&mut self, module: &ItemMod, outer: &Macros, around: &[Ident]) -> Macros {
        let (mut macros, path) = (outer.clone(), [around, std::slice::from_ref(&module.ident)].concat());
        self.modules.push(module.ident.clone());
        if let Some((_, items)) = &module.content {
            macros.import(&Imports::of(items), &self.importable, &path);
            self.add(items, &mut macros, &path);
        }
        macros
    }

    fn add(&mut self, items: &[Item], macros: &mut Macros, path: &[Ident]) {
        for item in items {
            self.declarations.extend(paths::Declaration::of(item, path));
            match item {
                Item::Type(item) => self.aliases.push(item.clone()),
                Item::Const(syn::ItemConst { ident, .. }) | Item::Static(syn::ItemStatic { ident, .. }) => {
                    self.constants.push(ident.clone());
                }
                Item::Trait(item) => {
                    for member in &item.items {
                        if let syn::TraitItem::Fn(function) = member {
                            self.add_method(&function.sig);
                        }
                    }
                    self.traits.push((item.clone(), path.to_vec()));
                }
                Item::Struct(item) => self.structs.push(item.clone()),
                Item::Enum(item) => self.enums.push(item.ident.clone()),
                Item::Fn(item) => {
                    let signature = self.add_body(&item.sig, &item.block, &Generics::default(), macros);
                    self.functions.push((signature, path.to_vec()));
                }
                Item::Impl(block) => self.add_block(block, macros),
                Item::Mod(module) => {
                    let inner = self.add_module(module, macros, path);
                    if module.attrs.iter().any(|attribute| attribute.path().is_ident("macro_use")) {
                        macros.adopt(inner);
                    }
                }
                Item::Macro(definition) if definition.ident.is_some() => macros.declare(definition),
                Item::Macro(call) => self.add(&macros.expand_items(&call.mac).unwrap_or_default(), macros, path),
                _ => {}
            }
        }
    }

    fn add_block(&mut self, block: &syn::ItemImpl, macros: &Macros) {
        let of_trait = block.trait_.as_ref().and_then(|(path, _)| path.segments.last());
        if parameters::is_float_or_parameter(&block.self_ty, &block.generics) {
            self.traits_of_f64.extend(of_trait.map(|last| last.ident.clone()));
        }
        for item in &block.items {
            let ImplItem::Fn(function) = item else { continue };
            self.add_body(&function.sig, &function.block, &block.generics, macros);
            self.add_method(&function.sig);
            if of_trait.is_none() {
                self.inherent.push((type_name(&block.self_ty).cloned(), function.sig.ident.clone()));
            }
        }
    }

    fn add_method(&mut self, signature: &Signature) {
        *self.methods.entry(signature.ident.clone()).or_insert(true) &= crate::accessor::part(signature).is_some();
    }

    /// Gives the signature, with a name for each `impl Trait`.
    fn add_body(&mut self, signature: &Signature, body: &syn::Block, outer: &Generics, macros: &Macros) -> Signature {
        let mut signature = signature.clone();
        name_impl_traits(&mut signature);
        if signature.generics.type_params().chain(outer.type_params()).next().is_some() {
            let mut function: syn::ItemFn = syn::parse_quote!(fn generic() #body);
            macros.expand_in(&mut function, &mut crate::errors::Errors::default());
            add_tokens(function.block.into_token_stream(), &mut self.in_generic_code);
        }
        signature
    }

    pub(crate) fn has_module(&self, name: &Ident) -> bool {
        self.modules.contains(name)
    }

    /// Whether it has a struct or an enum of this name.
    pub(crate) fn has_type(&self, name: &Ident) -> bool {
        self.enums.contains(name) || self.structs.iter().any(|declared| declared.ident == *name)
    }

    pub(crate) fn has_function(&self, name: &Ident) -> bool {
        self.functions_named(name).next().is_some()
    }

    fn functions_named(&self, name: &Ident) -> impl Iterator<Item = &(Signature, Vec<Ident>)> {
        self.functions.iter().filter(move |(signature, _)| signature.ident == *name)
    }

    /// Whether this names a `const`, a `static` or a variant, and no function.
    pub(crate) fn is_constant(&self, path: &syn::Path) -> bool {
        let mut names = path.segments.iter().rev().map(|segment| &segment.ident);
        match (names.next(), names.next()) {
            (Some(name), Some(owner)) if self.has_type(owner) => !self.has_method(name),
            (name, _) => name.is_some_and(|name| self.constants.contains(name) && !self.has_function(name)),
        }
    }

    /// What the only alias of this name stands for, unless it is generic.
    pub(crate) fn alias_named(&self, name: &Ident) -> Option<&Type> {
        only(self.aliases.iter().filter(|alias| alias.ident == *name && alias.generics.params.is_empty()))
            .map(|alias| &*alias.ty)
    }

    pub(crate) fn has_method(&self, name: &Ident) -> bool {
        self.methods.contains_key(name)
    }

    pub(crate) fn is_accessor(&self, name: &Ident) -> bool {
        self.methods.get(name) == Some(&true)
    }

    /// Whether there are fields of this name, in the struct of that name or else in any, and each is an `Option`.
    pub(crate) fn is_optional_field(&self, owner: Option<&Ident>, name: &Ident) -> bool {
        let structs = || self.structs.iter().filter(|declared| owner.is_none_or(|owner| declared.ident == *owner));
        let fields =
            || structs().flat_map(|declared| &declared.fields).filter(|field| field.ident.as_ref() == Some(name));
        fields().next().is_some() && fields().all(|field| type_name(&field.ty).is_some_and(|ty| ty == "Option"))
    }

    /// Whether an inherent block has a function of this name, for the type of that name or else for any.
    pub(crate) fn has_inherent(&self, ty: Option<&Ident>, name: &Ident) -> bool {
        self.inherent.iter().any(|(owner, own)| own == name && (ty.is_none() || owner.as_ref() == ty))
    }

    /// Whether some body with type parameters has this word, or this mark of an operator.
    pub(crate) fn generic_code_mentions(&self, token: &str) -> bool {
        self.in_generic_code.contains(token)
    }

    /// The only trait of this name, and the path of its module.
    pub(crate) fn trait_named(&self, name: &Ident) -> Option<&(ItemTrait, Vec<Ident>)> {
        only(self.traits.iter().filter(|(declared, _)| declared.ident == *name))
    }

    /// The only struct of this name.
    pub(crate) fn struct_named(&self, name: &Ident) -> Option<&ItemStruct> {
        only(self.structs.iter().filter(|declared| declared.ident == *name))
    }

    fn is_tuple_struct(&self, name: &Ident) -> bool {
        self.structs.iter().any(|declared| declared.ident == *name && matches!(declared.fields, Fields::Unnamed(_)))
    }

    /// Whether there are functions of this name, and each keeps some type parameter.
    pub(crate) fn stays_generic(&self, name: &Ident) -> bool {
        let keeps = |signature: &Signature| self.kept_parameters(signature, None).is_some_and(|kept| !kept.is_empty());
        self.has_function(name) && self.functions_named(name).all(|(signature, _)| keeps(signature))
    }
}

fn only<T>(mut all: impl Iterator<Item = T>) -> Option<T> {
    all.next().filter(|_| all.next().is_none())
}
