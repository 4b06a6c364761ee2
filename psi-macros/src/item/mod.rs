//! What the attribute does on each kind of item. Each keeps the item, and adds hidden ones after it.
//!
//! | module | item | what it adds |
//! |---|---|---|
//! | `function` | `fn` | a struct of the same name, with the rewritten body |
//! | `data` | `struct`, `enum` | the lifted type, in which every float is enclosed |
//! | `implementation` | `impl` | a companion for each function, which calls find by their types |
//! | `module` | `mod` | all of these, for whatever it can take |
//! | `survey` | | what a module shows about the functions that it can take |
//! | `floats` | | the companions of the operators and methods of `f64` and `f32`, for `psi-core` |

mod data;
mod floats;
mod function;
mod implementation;
mod module;
mod own_type;
mod survey;
mod tokens;

pub(crate) use floats::float_companions;

use crate::errors::Errors;
use crate::options::Options;
use crate::signature::Reporting;
use crate::syntax::cfg::{self, Resolution};
use crate::syntax::macros::Macros;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::rc::Rc;
use survey::Survey;
use syn::{Generics, Item, ItemFn};

/// What an item inherits from the attribute and from the module around it.
#[derive(Clone)]
struct Scope {
    options: Options,
    reporting: Reporting,
    macros: Macros,
    /// The traits that the module declares, whose provided methods its `impl` blocks take over.
    traits: Vec<syn::ItemTrait>,
    survey: Rc<Survey>,
}

impl Scope {
    /// Expands a function's macros. It gives the errors so far, or `None` if the function is better left alone.
    fn prepare(&self, function: &mut ItemFn, outer: &Generics) -> Option<Errors> {
        let mut errors = Errors::default();
        self.macros.expand_in(function, &mut errors);
        (self.reporting == Reporting::AtOnce || self.survey.prepare(function, outer, &mut errors)).then_some(errors)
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
        survey: Rc::default(),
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
