//! The body of a function as a first-order program: one step to a statement, no closures, no
//! iterators, no patterns, and every variable renamed.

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
    /// Past the last element of a buffer. A store there pushes.
    End,
}

impl ToTokens for Step {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Field(member) => quote!(.#member),
            Self::Index(index) => quote!([#index]),
            Self::End => quote!(),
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
}

impl ToTokens for Place {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { cell, steps, .. } = self;
        tokens.extend(quote!(#cell #(#steps)*));
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
}

/// `>` and `>=` swap their operands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
}

/// What a [`Call`] calls.
#[derive(Clone, PartialEq)]
pub(crate) enum Callee {
    /// The function that its path names.
    Path,
    /// The method or operator that has this name for the types at its site.
    Method(String),
    /// An argument that is a function.
    Variable(Var),
}

/// A call.
#[derive(Clone, PartialEq)]
pub(crate) struct Call {
    pub(crate) callee: Callee,
    /// The path, or the token of the method or operator.
    pub(crate) path: Code,
    pub(crate) site: Option<Site>,
    /// The items of the blocks around the call, outermost first.
    pub(crate) items: Vec<Code>,
    /// Whether `use` can name it, as it can every `#[inclusion]` function.
    pub(crate) free: bool,
    /// Each argument, and whether it is written with `&`.
    pub(crate) arguments: Vec<(Atom, bool)>,
    /// The arguments that it may change. Their new values follow its own in a tuple, unless there are none.
    pub(crate) changed: Vec<usize>,
    /// The arguments that are functions.
    pub(crate) callbacks: Vec<usize>,
    /// Those that are items with a name in lower case, which may be functions too, and their paths.
    pub(crate) names: Vec<(usize, Code)>,
    pub(crate) receiver: Receiver,
}

/// What a method that takes `&mut self` may change. A macro cannot see whether a method does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Receiver {
    /// Nothing, so a call to such a method does not compile.
    Fixed,
    /// A copy of the first argument, which is then dropped.
    Temporary,
    /// The last argument, which is the receiver as it is once the others have been computed.
    Place,
}

impl Call {
    pub(crate) fn new(callee: Callee, path: impl ToTokens, site: Option<Site>, arguments: Vec<Atom>) -> Self {
        let arguments = arguments.into_iter().map(|argument| (argument, false)).collect();
        let (path, items, changed, callbacks) = (Code::new(path), Vec::new(), Vec::new(), Vec::new());
        Self {
            callee,
            path,
            site,
            items,
            free: false,
            arguments,
            changed,
            callbacks,
            names: Vec::new(),
            receiver: Receiver::Fixed,
        }
    }

    /// Whether it takes and gives no real, and so is ordinary Rust.
    pub(crate) fn is_plain(&self, result: Ty, types: &Types) -> bool {
        let is_real =
            |ty| [Kind::Real, Kind::Open, Kind::Source, Kind::Opaque].iter().any(|kind| types.holds(ty, kind));
        self.callee == Callee::Path
            && self.changed.is_empty()
            && !is_real(result)
            && !self.arguments.iter().any(|(argument, _)| is_real(argument.ty()))
    }
}

/// A value of a struct, or of a variant of an enum.
#[derive(Clone, PartialEq)]
pub(crate) struct Record {
    pub(crate) site: Site,
    pub(crate) variant: Option<Code>,
    /// The fields, by their names in the lifted type.
    pub(crate) fields: Vec<(Code, Atom)>,
    /// What `..base` gives the others.
    pub(crate) base: Option<Atom>,
}

/// The cast of a real to an integer type.
#[derive(Clone, PartialEq)]
pub(crate) struct Cast {
    pub(crate) real: Atom,
    pub(crate) rust: Code,
    /// A lower and an upper limit, beyond which all integers have the same effect.
    pub(crate) limits: [Option<Atom>; 2],
}

/// `code`, inside blocks that declare these items.
pub(crate) fn among(items: &[Code], code: impl ToTokens) -> TokenStream {
    items.iter().rfold(code.into_token_stream(), |inner, items| quote!({ #items #inner }))
}

/// One step. What it does may depend on the types, which are known only once all is lowered.
#[derive(Clone, PartialEq)]
pub(crate) enum Op {
    /// The same value. A `bool` may become one of another class.
    Copy(Atom),
    /// The same value, which has this Rust type.
    Ascribe(Atom, Code),
    /// Zero, or `false`, in every part; or an empty buffer.
    Zero,
    One,
    /// A [`Zero`](Self::Zero) array as long as this one.
    ZeroLike(Atom),
    /// A reference to a `const` or `static`.
    Item(Code),
    /// The value of an [`Item`](Kind::Item) or a [`Source`](Kind::Source), its floats enclosed.
    Lift(Var),
    Load(Place),
    Project(Atom, Step),
    Len(Atom),
    /// A part of an array, by its start and length, as a [`Source`](Kind::Source) to pass to a function.
    Slice(Atom, Atom, Atom),
    /// An array without this many elements at its start, and this many at its end.
    Rest(Atom, usize, usize),
    Tuple(Vec<Atom>),
    Array(Vec<Atom>),
    Repeat(Atom, Code),
    Neg(Atom),
    Not(Atom),
    Square(Atom),
    Binary(Operator, Atom, Atom),
    Compare(Comparison, Atom, Atom),
    /// A method of `f64`, or one that integers have too. The receiver comes first.
    Method(&'static str, Vec<Atom>),
    /// The first, which is known here to be at least the second.
    AtLeast(Atom, Atom),
    /// The first, which is known here to be at most the second.
    AtMost(Atom, Atom),
    ToReal(Atom),
    ToInteger(Atom, Code),
    /// Whether a plain value matches a pattern, as tested by the code.
    Matches(Atom, Code),
    /// An integer or a `bool`, from others.
    Plain(Code),
    Call(Call),
    /// The step if its operands turn out to be numbers, and else the call. None is left once types are settled.
    Overloaded(Box<Op>, Call),
    /// A product by a call, with the factor that it squares and any other. Between floats, that is tighter.
    Squared(Site, Atom, Atom, Option<Atom>),
    Record(Record),
    /// `Some` of a value, or `None`.
    Optional(Option<Atom>),
    /// What an `Option` holds, if anything.
    Payload(Atom),
    /// Text or an error, which nothing reads.
    Erased,
    /// The same value, which is the lifted form of this type.
    Declared(Atom, Code),
    /// No value in any part: the function panics, and so is undefined at the points that get here.
    Undefined,
    /// The same value with plain `bool`s. Each that may be undecided is a choice.
    Decided(Atom),
    /// Chooses the integer that a real is cast to. Its value is a `Cast` of `psi-core`.
    Cast(Cast),
    /// An interval that holds a real, given this [`Cast`](Self::Cast), as the method of this name finds it.
    Preimage(Var, &'static str),
    /// Whether no undefined step went into a real.
    IsDefined(Atom),
    /// The points that get here may have any result, and may be undefined.
    GiveUp,
}

impl Op {
    /// Whether it may leave some points to another run of the body, or give them up. That needs a joining loop.
    pub(crate) fn may_choose(&self, result: Ty, types: &Types) -> bool {
        match self {
            Self::Decided(_) | Self::Cast(_) | Self::GiveUp => true,
            // A function joins its own choices only if it sees that its result is made of reals. Whether a free
            // one does is a constant, which the emitter asks for where nothing else may choose.
            Self::Call(call) if call.is_plain(result, types) => false,
            Self::Call(call) => call.callee != Callee::Path || !types.is_made_of_reals(result),
            _ => types.holds_opaque(result),
        }
    }

    /// Whether it only puts values into another, or takes them out.
    pub(crate) fn is_move(&self) -> bool {
        matches!(
            self,
            Self::Copy(_) | Self::Ascribe(..) | Self::Load(_) | Self::Project(..) | Self::Slice(..) | Self::Rest(..)
        ) || matches!(self, Self::Tuple(_) | Self::Array(_) | Self::Repeat(..))
            || matches!(self, Self::Record(_) | Self::Optional(_) | Self::Payload(_) | Self::Declared(..))
    }

    /// Whether its result may be undefined or NaN where it stands, rather than being moved there.
    pub(crate) fn computes(&self) -> bool {
        matches!(self, Self::Neg(_) | Self::Square(_) | Self::Binary(..) | Self::Method(..) | Self::Call(_))
            || matches!(self, Self::Lift(_) | Self::ToReal(_) | Self::Overloaded(..) | Self::Squared(..))
    }

    /// The operands that may pass a real on to its value.
    pub(crate) fn operands(&self) -> Vec<&Atom> {
        match self {
            Self::Copy(a) | Self::Ascribe(a, _) | Self::Project(a, _) | Self::Repeat(a, _) => vec![a],
            Self::Neg(a) | Self::Square(a) | Self::Slice(a, ..) | Self::Rest(a, ..) => vec![a],
            Self::Binary(_, a, b) | Self::Compare(_, a, b) | Self::AtLeast(a, b) | Self::AtMost(a, b) => vec![a, b],
            Self::Tuple(atoms) | Self::Array(atoms) | Self::Method(_, atoms) => atoms.iter().collect(),
            Self::Payload(a) | Self::Optional(Some(a)) | Self::Declared(a, _) => vec![a],
            Self::Squared(_, product, x, factor) => [product, x].into_iter().chain(factor).collect(),
            Self::Record(record) => record.fields.iter().map(|(_, field)| field).chain(&record.base).collect(),
            Self::Call(call) | Self::Overloaded(_, call) => {
                call.arguments.iter().map(|(argument, _)| argument).collect()
            }
            Self::Decided(a) | Self::IsDefined(a) | Self::Cast(Cast { real: a, .. }) => vec![a],
            _ => Vec::new(),
        }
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
    /// The literals that an `f32` would round.
    pub(crate) singles: Vec<Single>,
    /// The calls that run natively, and take their types from the checked copy.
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
