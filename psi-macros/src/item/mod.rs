//! What the attribute does on each kind of item. Each keeps the item, and adds hidden ones after it.
//!
//! | module | item | what it adds |
//! |---|---|---|
//! | `function` | `fn` | a struct of the same name, with the rewritten body |
//! | `data` | `struct`, `enum` | the lifted type, in which every float is enclosed |
//! | `implementation` | `impl` | a companion for each function, which calls find by their types |
//! | `module` | `mod` | all of these, for whatever it can take |
//! | `local` | | the same, for the types and functions that a body declares |
//! | `comparison`, `index` | `impl` | the same for `PartialEq`, `PartialOrd` and `Ord`, and the rules of `Index` |
//! | `keys`, `hiding` | | the calls that lead to each companion, less those that a type's own function hides |
//! | `floats` | | the companions of the operators and methods of `f64` and `f32`, for `psi-core` |

mod comparison;
mod data;
mod floats;
mod function;
mod hiding;
mod implementation;
mod index;
mod keys;
mod local;
mod module;
pub(crate) mod own_type;
mod tokens;

pub(crate) use floats::float_companions;

use crate::errors::Errors;
use crate::kept::Kept;
use crate::options::Options;
use crate::signature::Reporting;
use crate::survey::Module;
use crate::syntax::cfg::{self, Resolution};
use crate::syntax::generics;
use crate::syntax::macros::Macros;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Generics, Item, ItemFn, ItemImpl};

/// What an item inherits from the attribute and from the module around it.
#[derive(Clone)]
struct Scope {
    options: Options,
    reporting: Reporting,
    macros: Macros,
    /// The traits that the module declares, whose provided methods its `impl` blocks take over.
    traits: Vec<syn::ItemTrait>,
    /// Its inner modules from which it may import a function of the same name.
    imported_namesakes: Vec<syn::Ident>,
    module: Module,
}

/// What is known of a function once it is ready to be translated.
struct Prepared {
    errors: Errors,
    /// The generics of the block around it, less those that are kept.
    outer: Generics,
    kept: Option<Kept>,
    /// The items of its body that are to stand before the rewritten one.
    local_items: TokenStream,
}

impl Scope {
    /// Expands a function's macros, spells out the `Self` of the `block` around it, and takes out the type parameters
    /// that it keeps. It gives `None` if the function is better left alone.
    fn prepare(&self, function: &mut ItemFn, block: Option<&ItemImpl>) -> Option<Prepared> {
        let (mut errors, survey) = (Errors::default(), &self.module.survey);
        self.macros.expand_in(function, &mut errors);
        let local_items = local::hoist(function, self);
        if self.reporting == Reporting::WhenNeeded {
            let is_generic = crate::translate::is_generic(&function.sig)
                || block.is_some_and(|block| !block.generics.params.is_empty());
            self.module.spell_out_calls(function, is_generic, &mut errors);
        }
        let mut block = block.cloned();
        if let Some(block) = &mut block {
            own_type::in_function(function, block);
            own_type::in_generics(block);
        }
        generics::name_impl_traits(&mut function.sig);
        let kept = match survey.kept_parameters(&function.sig, block.as_ref()) {
            // Outside a module nothing shows whether `f64` has a trait of the user's, so the compiler is asked.
            None if self.reporting == Reporting::AtOnce => Vec::new(),
            kept => kept?,
        };
        let mut outer = block.map(|block| block.generics).unwrap_or_default();
        let kept = Kept::take(kept, [&mut outer, &mut function.sig.generics], &self.module);
        Some(Prepared { errors, outer, kept, local_items })
    }
}

pub(crate) fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let (options, configured) = match cfg::resolve(options, item.clone()) {
        Resolution::Again(expansion) => return expansion,
        Resolution::Done { options, item } => (options, item),
    };
    let mut errors = Errors::default();
    let options = Options::parse(options, &mut errors);
    let scope = Scope {
        options,
        reporting: Reporting::AtOnce,
        macros: Macros::default(),
        traits: Vec::new(),
        imported_namesakes: Vec::new(),
        module: Module::default(),
    };
    let expansion = match syn::parse2(configured) {
        Ok(Item::Fn(function)) => {
            let used = function::counted_as_used(&function);
            let companion = tokens::parenthesised(function::companion(function, &scope, &mut errors));
            let native = tokens::without_marks(item);
            let native = if scope.options.constant { tokens::branded(native) } else { native };
            quote!(#used #native #companion)
        }
        Ok(Item::Mod(module)) if module.content.is_some() => {
            tokens::parenthesised(module::expand(module, &scope, &mut errors))
        }
        Ok(Item::Impl(block)) => {
            let companions = tokens::parenthesised(implementation::companions(&block, &scope, &mut errors));
            let native = tokens::impl_without_marks(item);
            quote!(#native #companions)
        }
        Ok(definition @ (Item::Struct(_) | Item::Enum(_))) => {
            let lifted = tokens::parenthesised(data::lifted(&definition, &scope));
            quote!(#item #lifted)
        }
        // Types are looked up by the compiler, and methods by their `impl` blocks, so these need nothing.
        Ok(Item::Trait(_) | Item::Type(_) | Item::Const(_)) => item,
        _ => {
            let message = "`#[inclusion]` applies to a function with a body, a struct, an enum, an `impl` block or an inline module";
            errors.at(Span::call_site(), message);
            item
        }
    };
    let errors = errors.into_tokens();
    quote!(#errors #expansion)
}
