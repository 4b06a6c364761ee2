//! From syntax to the model, by running the body at compile time.
//!
//! Closures, iterators, ranges and references exist only here, as [`Value`]s: a closure is inlined at
//! each call, and an iterator becomes a loop over an index where it is consumed.

mod builder;
mod call;
mod callback;
mod control;
mod dispatch;
mod expr;
mod foreign;
mod iter;
mod limited_cast;
mod list;
mod method;
mod names;
mod operator;
mod optional;
mod ordering;
mod partition_point;
mod pattern;
mod pattern_test;
mod record;
mod search;
mod skipped;
mod slice;
mod stream;
mod value;
mod vector;

use crate::errors::Errors;
use crate::infer::Inferences;
use crate::model::{Atom, Callback, Label, Model, Op, Single, Typing};
use crate::shape::Shape;
use crate::signature::Signature;
use crate::sites::Site;
use crate::types::{Kind, Ty};
use builder::Builder;
pub(crate) use expr::{bare, span_of};
pub(crate) use foreign::OF_SPECIAL;
use names::Names;
pub(crate) use operator::assigns;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
pub(crate) use record::field_of_variant;
use std::collections::HashMap;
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
    typing: Typing,
    /// Whether the function has shown that it needs [`Typing::General`].
    needs_general_typing: bool,
    /// Whether it has shown signs of that, though primitive typing can go on.
    prefers_general_typing: bool,
    earlier: &'a Inferences,
    /// The variables that refer to items which were found to be integers.
    integer_items: Vec<usize>,
    /// The types of the calls that take only integers. One that is cast is taken for an integer, and needs no attribute.
    of_integers: Vec<Ty>,
    /// The type that `returns[0]` takes.
    output: Ty,
    /// The type of each field and element, by the class of the type that has it, where only the compiler knows that.
    parts: HashMap<(Ty, String), Ty>,
    singles: Vec<Single>,
    constant_sites: Vec<Site>,
    callbacks: Vec<Callback>,
    /// Whether the function names `Option`, `Result` or their variants.
    names_optionals: bool,
    recursion: Option<Span>,
}

/// The model, unless the function needs a more general typing.
pub(crate) fn function(
    signature: &Signature,
    block: &syn::Block,
    typing: Typing,
    earlier: &Inferences,
    errors: &mut Errors,
) -> Option<Model> {
    let mut build = Builder::new();
    let output = signature.output.ty(&mut build.types);
    let mut this = Lowerer {
        build,
        errors,
        signature,
        names: Names::default(),
        targets: Vec::new(),
        returns: Vec::new(),
        frozen: 0,
        open_length: false,
        literals: Vec::new(),
        typing,
        needs_general_typing: !signature.is_primitive() || signature.kept.is_some(),
        prefers_general_typing: false,
        earlier,
        integer_items: Vec::new(),
        of_integers: Vec::new(),
        output,
        parts: HashMap::new(),
        singles: Vec::new(),
        constant_sites: Vec::new(),
        callbacks: Vec::new(),
        recursion: None,
        names_optionals: optional::are_named(&signature.output_type, block),
    };
    let mut inputs = Vec::new();
    for argument in &signature.arguments {
        let ty = if argument.is_source() { Ty::SOURCE } else { argument.shape.ty(&mut this.build.types) };
        inputs.push(this.build.variable(ty, argument.pattern.span()));
    }
    let mut changed = Vec::new();
    for (argument, &input) in signature.arguments.iter().zip(&inputs) {
        let value = match &argument.shape {
            Shape::Inferred => Value::Error,
            Shape::Function(inputs, output) => Value::Function(input, inputs.clone(), (**output).clone()),
            shape if argument.is_source() => Value::Data(input, Some(shape.clone())),
            _ if argument.changed => {
                let value = this.stored(Atom::Var(input).into(), input.span);
                let place = this.build.cell(value, input.span);
                changed.push(place.clone());
                Value::Borrow(place)
            }
            // The caller's `bool` is plain, whatever class its uses fall in.
            _ => this.stored(Atom::Var(input).into(), input.span).into(),
        };
        this.bind(&argument.pattern, value);
    }
    let span = signature.name.span();
    let result = this.returning(span, |this| this.block(block));
    let result = this.stored(if matches!(signature.output, Shape::Inferred) { Value::Error } else { result }, span);
    this.build.unify(result.ty(), output, span);
    let mut result = this.with_plain_conditions(result, span);
    let may_be_erased = matches!(&signature.output, Shape::Named(named) if named.may_be_erased);
    let may_be_converted = matches!(this.build.kind(&result), Kind::List(_) | Kind::Option(_));
    if may_be_erased && may_be_converted && this.build.types.holds_list(result.ty()) {
        result = Atom::Var(this.build.fresh(Op::Converted(result), output, span));
    }
    // The new values of the `&mut` arguments follow the function's own.
    if !changed.is_empty() {
        let mut all = vec![result];
        for place in changed {
            let value = this.build.load(&place, span);
            all.push(this.with_plain_conditions(value, span));
        }
        result = this.tuple(all, span);
    }
    let unknowns = inputs.iter().zip(&signature.arguments).filter(|(_, argument)| !argument.parameter);
    let unknowns = unknowns.map(|(input, _)| *input).collect();
    let recursion = this.recursion;
    let Lowerer { build, singles, constant_sites, callbacks, needs_general_typing, prefers_general_typing, .. } = this;
    let model = Model {
        typing,
        prefers_general_typing,
        singles,
        constant_sites,
        callbacks,
        recursion,
        has_characters: has_characters(&signature.output_type) || has_characters(block),
        ..build.finish(inputs, unknowns, result)
    };
    (typing == Typing::General || !needs_general_typing).then_some(model)
}

/// Whether the type `char` is named, or a literal of it is written.
fn has_characters(syntax: impl ToTokens) -> bool {
    syntax.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == "char",
        TokenTree::Literal(literal) => literal.to_string().starts_with('\''),
        TokenTree::Group(group) => has_characters(group.stream()),
        TokenTree::Punct(_) => false,
    })
}

impl Lowerer<'_> {
    fn site(&self, expr: &syn::Expr) -> Option<Site> {
        Site::of(expr).map(|site| site.in_era(self.names.history.borrow().era))
    }

    fn prefer_general_typing(&mut self) {
        self.prefers_general_typing = true;
    }

    fn is_general(&self) -> bool {
        self.typing == Typing::General
    }

    /// Notes a construct that needs general typing. Without that it gives `false`, and the model is not used.
    fn may_generalise(&mut self) -> bool {
        self.needs_general_typing = true;
        self.is_general()
    }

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
