//! The stages that take one function from its syntax to a checked model, in order.

use crate::checked_copy::{self, CheckedCopy};
use crate::control_flow::ControlFlow;
use crate::errors::Errors;
use crate::infer::Inferences;
use crate::kept::Kept;
use crate::model::{Model, Op, Stmt, Typing, walk};
use crate::options::Options;
use crate::signature::{Reporting, Signature, mentions};
use crate::survey::Module;
use crate::syntax::{generics, slices, tables};
use crate::{check, choices, infer, lower, sites};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident};
use syn::{Generics, ItemFn};

/// The error for types that did not unify.
pub(crate) const MISTYPED: &str = "`#[inclusion]` cannot tell the types here; state them with `let name: Type = ..`";

/// A body that can be enclosed.
pub(crate) struct Body {
    pub(crate) model: Model,
    pub(crate) flow: ControlFlow,
    pub(crate) checked_copy: CheckedCopy,
}

/// What became of the body.
pub(crate) enum Definition {
    Sound(Box<Body>),
    /// Errors have been reported. The companion is still emitted, so that its uses raise no more.
    Rejected,
    /// This error is to be reported if the function is ever needed.
    Deferred(syn::Error),
    /// Types did not unify here, which the compiler almost surely reports in the function itself.
    Mistyped(Span),
}

pub(crate) struct Translation {
    pub(crate) signature: Signature,
    pub(crate) options: Options,
    pub(crate) definition: Definition,
    /// Why it has no `const` form, to be reported if that is ever needed.
    pub(crate) const_refusal: Option<syn::Error>,
    /// Statements that check what has been assumed of a generic function's bounds.
    pub(crate) checks: TokenStream,
    /// The items of the body that stand before the rewritten one.
    pub(crate) local_items: TokenStream,
    /// Whether the native function has generic parameters other than lifetimes.
    pub(crate) is_generic: bool,
    /// Whether it is generic over a float, and may mean something else at `f32`.
    pub(crate) depends_on_precision: bool,
}

/// Where a function stands.
pub(crate) struct Context<'a> {
    pub(crate) options: &'a Options,
    pub(crate) reporting: Reporting,
    /// The generics of the `impl` block around it, if there is one.
    pub(crate) outer: Option<&'a Generics>,
    /// The type parameters that have been taken out of those and of the function's, and are kept.
    pub(crate) kept: Option<&'a Kept>,
    pub(crate) module: &'a Module,
    /// Whether to leave out the checked copy, as `psi-core` does for methods that `f64` has only with `std`.
    pub(crate) is_trusted: bool,
}

/// Whether a function has generic parameters other than lifetimes.
pub(crate) fn is_generic(signature: &syn::Signature) -> bool {
    signature.generics.params.len() > signature.generics.lifetimes().count()
        || mentions(&signature.inputs, &format_ident!("impl"))
}

/// Translates a function that has no `self`, and whose macros are expanded. If errors are to wait until it is needed,
/// it adds none to `errors`, and gives `None` if even its signature cannot be enclosed.
pub(crate) fn function(
    mut function: ItemFn,
    context: &Context,
    mut found: Errors,
    errors: &mut Errors,
) -> Option<Translation> {
    let is_generic = is_generic(&function.sig);
    let (mut early, no_generics) = (Errors::default(), Generics::default());
    let instance = generics::instantiate(&mut function, context.outer.unwrap_or(&no_generics), &mut found);
    let signature = Signature::of(&function, context, &mut early);
    if context.reporting == Reporting::WhenNeeded && early.len() > 0 {
        return None;
    }
    found.extend(early);
    let options = context.options.clone();
    let message = "this is called during compilation, so it needs `#[inclusion(const)]`";
    let mut const_refusal = (!options.constant).then(|| syn::Error::new(signature.name.span(), message));
    let (mut body, mismatch) = body(function, &signature, context, instance.instantiated, &mut found);
    if options.constant {
        let mut of_const = Errors::default();
        check::const_model(&body.model, &signature, instance.instantiated, &mut of_const);
        match context.reporting {
            Reporting::AtOnce => found.extend(of_const),
            Reporting::WhenNeeded => const_refusal = of_const.into_first(),
        }
    }
    if context.is_trusted {
        body.checked_copy = CheckedCopy::default();
    }
    let depends_on_precision = instance.instantiated && !signature.has_companion() && names_anything(&body.model);
    let definition = match (context.reporting, mismatch) {
        (Reporting::AtOnce, _) if found.len() > 0 => {
            errors.extend(found);
            Definition::Rejected
        }
        (Reporting::WhenNeeded, _) if let Some(error) = found.into_first() => Definition::Deferred(error),
        (Reporting::AtOnce, Some(span)) => Definition::Mistyped(span),
        (Reporting::WhenNeeded, Some(span)) => Definition::Deferred(syn::Error::new(span, MISTYPED)),
        (_, None) => Definition::Sound(Box::new(body)),
    };
    Some(Translation {
        signature,
        options,
        definition,
        const_refusal,
        checks: instance.checks,
        local_items: TokenStream::new(),
        is_generic,
        depends_on_precision,
    })
}

/// The body, and where its types failed to unify. It has primitive typing if that will do, which is quicker to compile.
fn body(
    mut function: ItemFn,
    signature: &Signature,
    context: &Context,
    is_instance: bool,
    errors: &mut Errors,
) -> (Body, Option<Span>) {
    slices::spell_out(&mut function);
    let prepared = checked_copy::prepare(&mut function);
    if !context.options.constant {
        tables::gather(&mut function);
    }
    let (is_const, mut attempt, mut inferences) = (context.options.constant, Errors::default(), Inferences::default());
    if let Some((model, flow)) = model(&function, signature, (Typing::Primitive, &inferences), is_const, &mut attempt)
        && attempt.len() == 0
        && model.mismatch.is_none()
        && !is_in_single_precision(&function)
    {
        let is_asked_for = context.reporting == Reporting::AtOnce && !is_instance;
        if !model.prefers_general_typing
            && !infer::may_hold_other_types(&model)
            && (is_asked_for || !names_anything(&model))
        {
            let checked_copy = CheckedCopy::of(function, &prepared, sites::Captured::default());
            return (Body { model, flow, checked_copy }, None);
        }
        // In a module a wrong guess would break the build, even if nothing needs the function.
        if is_asked_for {
            inferences = Inferences::of(&model);
        }
    }
    sites::number(&mut function.block);
    let (model, flow) = model(&function, signature, (Typing::General, &inferences), is_const, errors)
        .expect("general typing takes every function");
    let captured = sites::capture(&mut function.block, &model, signature, is_instance);
    let mismatch = model.mismatch;
    (Body { model, flow, checked_copy: CheckedCopy::of(function, &prepared, captured) }, mismatch)
}

fn model(
    function: &ItemFn,
    signature: &Signature,
    (typing, earlier): (Typing, &Inferences),
    is_const: bool,
    errors: &mut Errors,
) -> Option<(Model, ControlFlow)> {
    let mut model = lower::function(signature, &function.block, typing, earlier, errors)?;
    infer::close_types(&mut model);
    model.types.joins_opaque = !is_const;
    choices::allow(&mut model);
    let flow = ControlFlow::of(&model);
    check::model(&model, &flow, errors);
    Some((model, flow))
}

/// Whether it uses a function or an item, whose type and value the macro cannot see.
fn names_anything(model: &Model) -> bool {
    let mut found = false;
    walk(&model.body, &mut |stmt, _| found |= matches!(stmt, Stmt::Let(_, Op::Call(_) | Op::Item(_))));
    found
}

fn is_in_single_precision(function: &ItemFn) -> bool {
    mentions(function.block.to_token_stream(), &format_ident!("f32"))
}
