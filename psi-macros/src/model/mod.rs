//! The body of a function as a first-order program: one step to a statement, no closures, no
//! iterators, no patterns, and every variable renamed.

mod op;

pub(crate) use op::{Call, Callee, Cast, Comparison, Op, Operator, Receiver, Record, among};

use crate::shape::Shape;
use crate::sites::Site;
use crate::types::{Kind, Ty, Types};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// A variable. It is assigned once, unless a [`Stmt::Cell`] declares it.
#[derive(Clone, Copy)]
pub(crate) struct Var {
    pub(crate) index: usize,
    /// Tells apart the places in the source that share this variable, since they repeat one step.
    pub(crate) occurrence: usize,
    pub(crate) ty: Ty,
    /// The user's token that computes it.
    pub(crate) span: Span,
}

impl PartialEq for Var {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

/// A span of the macro's own that errors show at `span`.
pub(crate) fn located(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// A float as an expression.
pub(crate) fn float(x: f64) -> TokenStream {
    let size = if x.is_finite() { format!("{:?}", x.abs()) } else { "f64::INFINITY".to_owned() };
    let size: TokenStream = size.parse().unwrap_or_default();
    if x < 0.0 { quote!(-#size) } else { size }
}

impl ToTokens for Var {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        format_ident!("__v{}", self.index, span = located(self.span)).to_tokens(tokens);
    }
}

/// Rust that is emitted as it is. It computes no float.
#[derive(Clone)]
pub(crate) struct Code {
    tokens: TokenStream,
    text: String,
    /// A test that holds unless the code would panic.
    precondition: Option<TokenStream>,
}

impl Code {
    pub(crate) fn new(tokens: impl ToTokens) -> Self {
        let tokens = tokens.into_token_stream();
        // `$crate` reads the same whichever crate it names.
        let text = tokens.to_string();
        Self { text: if text.contains('$') { format!("{tokens:?}") } else { text }, tokens, precondition: None }
    }

    pub(crate) fn requiring(self, precondition: impl Into<Option<TokenStream>>) -> Self {
        Self { precondition: precondition.into(), ..self }
    }

    pub(crate) fn precondition(&self) -> Option<&TokenStream> {
        self.precondition.as_ref()
    }

    pub(crate) fn is_positive_literal(&self) -> bool {
        syn::parse2::<syn::LitInt>(self.tokens.clone()).is_ok_and(|n| n.base10_parse::<u32>().is_ok_and(|n| n > 0))
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// An operand.
#[derive(Clone, PartialEq)]
pub(crate) enum Atom {
    Var(Var),
    /// A real between two floats, and its [digits](crate::literal::digits) if they tell it from the others there.
    Real(f64, f64, Option<u64>),
    Integer(Code),
    Unit,
}

impl Atom {
    pub(crate) fn index(n: usize) -> Self {
        Self::Integer(Code::new(syn::Index::from(n)))
    }

    pub(crate) fn ty(&self) -> Ty {
        match self {
            Self::Var(var) => var.ty,
            Self::Real(..) => Ty::REAL,
            Self::Integer(_) => Ty::INTEGER,
            Self::Unit => Ty::UNIT,
        }
    }
}

/// The operand as a part of plain [`Code`], where a real has no place.
impl ToTokens for Atom {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Var(var) => var.to_tokens(tokens),
            Self::Integer(code) => code.to_tokens(tokens),
            Self::Real(..) | Self::Unit => tokens.extend(quote!(())),
        }
    }
}

/// From a value to one of its parts.
#[derive(Clone, PartialEq)]
pub(crate) enum Step {
    Field(Code),
    Index(Atom),
    /// Past the last element of a list, or past this many elements of a buffer. A store there pushes.
    End(Atom),
    /// What an `Option` holds, where it is known to hold something.
    Payload,
}

impl ToTokens for Step {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Field(member) => quote!(.#member),
            Self::Index(index) => quote!([#index]),
            Self::End(_) | Self::Payload => quote!(),
        });
    }
}

/// A mutable variable, or a part of one.
#[derive(Clone, PartialEq)]
pub(crate) struct Place {
    pub(crate) cell: Var,
    pub(crate) steps: Vec<Step>,
    pub(crate) ty: Ty,
}

impl Place {
    pub(crate) fn whole(cell: Var) -> Self {
        Self { cell, steps: Vec::new(), ty: cell.ty }
    }

    /// Each index that is an integer, with the number of steps before it.
    pub(crate) fn checked_indices(&self, types: &Types) -> impl Iterator<Item = (usize, &Atom)> {
        self.steps.iter().enumerate().filter_map(|(k, step)| match step {
            Step::Index(index) if !matches!(types.kind(index.ty()), Kind::Tuple { .. }) => Some((k, index)),
            _ => None,
        })
    }
}

impl ToTokens for Place {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { cell, steps, .. } = self;
        tokens.extend(quote!(#cell #(#steps)*));
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub(crate) usize);

#[derive(Clone)]
pub(crate) enum Stmt {
    Let(Var, Op),
    /// Declares a mutable variable.
    Cell(Var, Atom),
    Store(Place, Atom, Span),
    Scope(Scope),
    /// Leaves a scope with a value.
    Exit(Label, Atom),
    /// Nothing ever uses the value of this step, so the function is undefined wherever it is.
    Unused(Var),
}

/// The only control structure. Nothing runs off the end of one: it is left by a [`Stmt::Exit`].
#[derive(Clone)]
pub(crate) struct Scope {
    pub(crate) label: Label,
    /// `None` if every exit is to a scope further out.
    pub(crate) result: Option<Var>,
    pub(crate) span: Span,
    pub(crate) body: Body,
}

#[derive(Clone)]
pub(crate) enum Body {
    Block(Vec<Stmt>),
    Loop(Vec<Stmt>),
    /// The arms where the condition holds and where it fails.
    Branch(Atom, [Vec<Stmt>; 2]),
}

impl Scope {
    pub(crate) fn blocks(&self) -> &[Vec<Stmt>] {
        match &self.body {
            Body::Block(block) | Body::Loop(block) => std::slice::from_ref(block),
            Body::Branch(_, arms) => arms,
        }
    }

    pub(crate) fn blocks_mut(&mut self) -> &mut [Vec<Stmt>] {
        match &mut self.body {
            Body::Block(block) | Body::Loop(block) => std::slice::from_mut(block),
            Body::Branch(_, arms) => arms,
        }
    }
}

/// Visits every statement in order, with the scopes around it, outermost first.
pub(crate) fn walk<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt, &[&'a Scope])) {
    fn inside<'a>(block: &'a [Stmt], around: &mut Vec<&'a Scope>, visit: &mut impl FnMut(&'a Stmt, &[&'a Scope])) {
        for stmt in block {
            visit(stmt, around);
            if let Stmt::Scope(scope) = stmt {
                around.push(scope);
                scope.blocks().iter().for_each(|block| inside(block, around, visit));
                around.pop();
            }
        }
    }
    inside(block, &mut Vec::new(), visit);
}

/// Who knows the types of a function's values.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Typing {
    /// The macro infers them all: `f64`s, integers and `bool`s, in tuples and arrays.
    Primitive,
    /// Some are left to the compiler, which then also picks the methods and operators on them.
    General,
}

/// A block that is a closure, with its arguments and any types that are written on them.
pub(crate) type Callback = (Label, Vec<(Var, Option<Shape>)>);

/// A literal that is not an `f32` as it stands.
#[derive(Clone)]
pub(crate) struct Single {
    /// Its enclosure as an `f64`.
    pub(crate) literal: Atom,
    pub(crate) rounded: f32,
    /// Where the compiler decides whether it is an `f32`; `None` if the source says so.
    pub(crate) site: Option<Site>,
}

/// Whether any step in `block` [may choose](Op::may_choose).
pub(crate) fn may_choose(block: &[Stmt], types: &Types) -> bool {
    let mut chooses = false;
    walk(block, &mut |stmt, _| chooses |= matches!(stmt, Stmt::Let(result, op) if op.may_choose(result.ty, types)));
    chooses
}

#[derive(Clone)]
pub(crate) struct Model {
    pub(crate) types: Types,
    /// One for each argument, parameters included.
    pub(crate) inputs: Vec<Var>,
    pub(crate) body: Vec<Stmt>,
    pub(crate) result: Atom,
    /// Where two types failed to unify.
    pub(crate) mismatch: Option<Span>,
    /// The inputs that are not parameters.
    pub(crate) unknowns: Vec<Var>,
    pub(crate) typing: Typing,
    /// Whether some name is spelled as if it were not a number.
    pub(crate) prefers_general_typing: bool,
    /// The blocks that are closures to pass on, rather than code to run here.
    pub(crate) callbacks: Vec<Callback>,
    /// Where the function first calls itself.
    pub(crate) recursion: Option<Span>,
    /// Whether some of its integers may be `char`s.
    pub(crate) has_characters: bool,
    /// The literals that an `f32` would round.
    pub(crate) singles: Vec<Single>,
    /// The calls whose types come from the checked copy, though no companion runs them.
    pub(crate) constant_sites: Vec<Site>,
    /// How many of each there are.
    pub(crate) variables: usize,
    pub(crate) labels: usize,
}

impl Model {
    pub(crate) fn may_choose(&self) -> bool {
        may_choose(&self.body, &self.types) || self.inputs.iter().any(|input| self.types.holds_opaque(input.ty))
    }

    pub(crate) fn variable(&mut self, ty: Ty, span: Span) -> Var {
        let index = self.variables;
        self.variables += 1;
        Var { index, occurrence: index, ty, span }
    }

    /// The arguments of the block with this label, if it is a closure.
    pub(crate) fn callback(&self, label: Label) -> Option<&[(Var, Option<Shape>)]> {
        self.callbacks.iter().find(|callback| callback.0 == label).map(|callback| &callback.1[..])
    }

    pub(crate) fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}

/// Visits every step, and may change it.
pub(crate) fn walk_steps_mut(block: &mut [Stmt], visit: &mut impl FnMut(Var, &mut Op)) {
    for stmt in block {
        match stmt {
            Stmt::Let(result, op) => visit(*result, op),
            Stmt::Scope(scope) => scope.blocks_mut().iter_mut().for_each(|inner| walk_steps_mut(inner, visit)),
            _ => {}
        }
    }
}
