//! From syntax to the model, by running the body at compile time.
//!
//! Closures, iterators, ranges and references exist only here, as [`Value`]s: a closure is inlined at
//! each call, and an iterator becomes a loop over an index where it is consumed.

mod builder;
mod call;
mod control;
mod expr;
mod iter;
mod limited_cast;
mod names;
mod operator;
mod partition_point;
mod pattern;
mod value;
mod vector;

use crate::errors::Errors;
use crate::model::{Atom, Label, Model, Op};
use crate::signature::{Shape, Signature};
use crate::types::Ty;
use builder::Builder;
use names::Names;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::fmt::Display;
use syn::spanned::Spanned;
use value::Value;

/// Where `break` and `continue` go.
struct Target {
    name: Option<syn::Lifetime>,
    end: Label,
    /// `None` for a labelled block.
    next: Option<Label>,
}

struct Lowerer<'a> {
    build: Builder,
    errors: &'a mut Errors,
    signature: &'a Signature,
    names: Names,
    targets: Vec<Target>,
    /// Where `return` goes: the function first, then each closure being inlined.
    returns: Vec<Label>,
    /// Variables with a lower index may not be assigned here.
    frozen: usize,
    /// Whether an array has been made whose length only its later use can tell.
    open_length: bool,
    /// The first literal that has had each enclosure.
    literals: Vec<(Atom, String)>,
}

pub(crate) fn function(signature: &Signature, block: &syn::Block, errors: &mut Errors) -> Model {
    refuse_cfg(block.to_token_stream(), errors);
    let (build, names) = (Builder::new(), Names::default());
    let mut this = Lowerer {
        build,
        errors,
        signature,
        names,
        targets: Vec::new(),
        returns: Vec::new(),
        frozen: 0,
        open_length: false,
        literals: Vec::new(),
    };
    let mut inputs = Vec::new();
    for argument in &signature.arguments {
        let ty = if argument.is_source() { Ty::SOURCE } else { argument.shape.ty(&mut this.build.types) };
        inputs.push(this.build.variable(ty, argument.pattern.span()));
    }
    for (argument, &input) in signature.arguments.iter().zip(&inputs) {
        let value = match &argument.shape {
            Shape::Inferred => Value::Error,
            shape if argument.is_source() => Value::Data(input, Some(shape.clone())),
            // The caller's `bool` is plain, whatever class its uses fall in.
            _ => this.stored(Atom::Var(input).into(), input.span).into(),
        };
        this.bind(&argument.pattern, value);
    }
    let span = signature.name.span();
    let result = this.returning(span, |this| this.block(block));
    let result = this.stored(result, span);
    let output = signature.output.ty(&mut this.build.types);
    this.build.unify(result.ty(), output, span);
    let unknowns = inputs.iter().zip(&signature.arguments).filter(|(_, argument)| !argument.parameter);
    let unknowns = unknowns.map(|(input, _)| *input).collect();
    this.build.finish(inputs, unknowns, result)
}

/// An attribute macro sees the body before `cfg` has removed any of it.
fn refuse_cfg(tokens: TokenStream, errors: &mut Errors) {
    let mut after_hash = false;
    for token in tokens {
        match &token {
            TokenTree::Group(group) if after_hash => {
                let text = group.stream().to_string().replace("r#", "").replace(char::is_whitespace, "");
                if text.starts_with("cfg(") || text.starts_with("cfg_attr(") && text.contains(",cfg(") {
                    let message = "`#[inclusion]` cannot tell whether this `cfg` holds; put it on the whole function, \
                                   or write `if cfg!(..)`";
                    errors.at(group.span(), message);
                }
            }
            TokenTree::Group(group) => refuse_cfg(group.stream(), errors),
            _ => {}
        }
        let is = |mark| matches!(&token, TokenTree::Punct(punct) if punct.as_char() == mark);
        after_hash = is('#') || after_hash && is('!');
    }
}

impl Lowerer<'_> {
    fn refuse(&mut self, syntax: impl ToTokens, message: impl Display) -> Value {
        self.errors.on(syntax, message);
        Value::Error
    }

    fn refuse_at(&mut self, span: Span, message: impl Display) -> Value {
        self.errors.at(span, message);
        Value::Error
    }

    /// For what the compiler will itself reject in the user's function.
    fn mistyped(&mut self, span: Span) -> Value {
        self.build.mistyped(span);
        Value::Error
    }

    /// An integer computed by plain code.
    fn plain(&mut self, code: TokenStream, span: Span) -> Atom {
        self.fallible(code, None, span)
    }

    /// The same, by code that panics unless the `precondition` holds.
    fn fallible(&mut self, code: TokenStream, precondition: Option<TokenStream>, span: Span) -> Atom {
        let code = crate::model::Code::new(code).requiring(precondition);
        Atom::Var(self.build.fresh(Op::Plain(code), Ty::INTEGER, span))
    }
}
