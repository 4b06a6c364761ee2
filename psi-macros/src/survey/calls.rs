//! Spells out what only the module shows about a function's calls.

use super::Module;
use crate::errors::Errors;
use crate::methods::find;
use crate::model::located;
use crate::syntax::visit_arguments;
use quote::{format_ident, quote};
use std::collections::HashSet;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, Ident, Item, ItemFn, parse_quote, parse_quote_spanned};

impl Module {
    /// Rewrites those calls, and adds an error for each that cannot be enclosed.
    pub(crate) fn spell_out_calls(&self, function: &mut ItemFn, is_generic: bool, errors: &mut Errors) {
        let mut variables = Variables::default();
        variables.visit_item_fn_mut(function);
        Calls { module: self, variables: variables.0, is_generic, errors }.visit_block_mut(&mut function.block);
    }
}

/// Collects every name that a function binds.
#[derive(Default)]
struct Variables(HashSet<Ident>);

impl VisitMut for Variables {
    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.0.insert(pattern.ident.clone());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }
}

struct Calls<'a> {
    module: &'a Module,
    variables: HashSet<Ident>,
    /// Whether the function has type parameters, its own or its block's.
    is_generic: bool,
    errors: &'a mut Errors,
}

impl Calls<'_> {
    fn is_foreign_trait(&self, name: &Ident) -> bool {
        let is_among = |list| find(list, &name.to_string()).is_some();
        is_among(CALLED_BY_TRAIT) || is_among(OF_NUMBERS) && !self.is_generic && !self.module.survey.has_type(name)
    }

    /// A closure that calls the function which an argument names, and that shows how many arguments that takes.
    fn as_closure(&self, argument: &Expr) -> Option<Expr> {
        let Expr::Path(path @ syn::ExprPath { qself: None, .. }) = crate::lower::bare(argument) else { return None };
        let (mut names, survey) = (path.path.segments.iter().rev().map(|segment| &segment.ident), &self.module.survey);
        let name = names.next()?;
        let is_free = names.next().map_or(!self.variables.contains(name), |owner| survey.has_module(owner));
        let (signature, there) =
            survey.functions_named(name).next().filter(|_| is_free && !survey.constants.contains(name))?;
        survey.functions_named(name).all(|(other, _)| other.inputs.len() == signature.inputs.len()).then_some(())?;
        let is_certain = survey.functions_named(name).count() == 1 && signature.generics.params.is_empty();
        let names: Vec<_> = (0..signature.inputs.len()).map(|k| format_ident!("__input{k}")).collect();
        let types = signature.inputs.iter().map(|input| match input {
            FnArg::Typed(typed) if is_certain => self.module.respelled(&typed.ty, there).map(|ty| quote!(: #ty)),
            _ => None,
        });
        Some(parse_quote_spanned!(located(name.span())=> |#(#names #types),*| #path(#(#names),*)))
    }
}

impl VisitMut for Calls<'_> {
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        visit_arguments(call, self);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Call(syn::ExprCall { args, .. }) | Expr::MethodCall(syn::ExprMethodCall { args, .. }) = expr {
            for argument in args {
                let argument = if let Expr::Reference(reference) = argument { &mut *reference.expr } else { argument };
                if let Some(closure) = self.as_closure(argument) {
                    *argument = closure;
                }
            }
        }
        let (Expr::Call(call), survey) = (&*expr, &self.module.survey) else { return };
        let Expr::Path(path @ syn::ExprPath { qself: None, .. }) = crate::lower::bare(&call.func) else { return };
        match &path.path.segments.iter().map(|segment| &segment.ident).collect::<Vec<_>>()[..] {
            // A literal can make a struct that is generic over a marker, as a call cannot.
            [name] if survey.is_tuple_struct(name) && !survey.has_function(name) => {
                let (members, values) = ((0..call.args.len()).map(syn::Index::from), call.args.iter());
                *expr = parse_quote!((#path { #(#members: #values),* }));
            }
            [.., owner, _]
                if survey.traits.iter().any(|(declared, _)| declared.ident == **owner)
                    || self.is_foreign_trait(owner) =>
            {
                let message = "`#[inclusion]` cannot see whose function this is; write it as a method, or as `<Type as Trait>::name`";
                self.errors.on(path, message);
            }
            _ => {}
        }
    }
}

/// The traits of `core` through which a function may be called, other than `From` and `Default`.
const CALLED_BY_TRAIT: &str =
    "Add Clone Debug Display Div Into Iterator Mul Neg Ord PartialEq PartialOrd Sub TryFrom TryInto";

/// Those of num-traits, whose functions are understood only in a generic function.
const OF_NUMBERS: &str = "Float FloatConst FromPrimitive NumCast One Signed ToPrimitive Zero";
