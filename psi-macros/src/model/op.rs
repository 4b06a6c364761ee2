//! The single steps of the model.

use super::{Atom, Code, Place, Step, Var};
use crate::sites::Site;
use crate::types::{Kind, Ty, Types};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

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

    /// Whether it is looked up by this name.
    pub(crate) fn is_named(&self, name: &str) -> bool {
        matches!(&self.callee, Callee::Method(own) if own == name)
    }

    /// Whether it gives two reals that are in the order of its operands, and not the value that the source has.
    pub(crate) fn orders(&self) -> bool {
        self.is_named("<") || self.is_named("cmp")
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
    /// Zero, or `false`, in every part; or an empty buffer or list.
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
    /// The least index that is known to be out of bounds. Unlike a length, a type with its own `Index` has one.
    Limit(Atom),
    /// Whether each index in a place is in bounds.
    InBounds(Place),
    /// A list, cut to at most this length.
    Truncated(Atom, Atom),
    /// A result that holds a list, as the type that is declared for it. That may have no counterpart.
    Converted(Atom),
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
    /// Whether an `Option` has a value, or an enum is some variant, as tested by the code.
    Tests(Code),
    /// A string literal.
    Text(Code),
    /// An error or a marker, which nothing reads.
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
        ) || matches!(
            self,
            Self::Tuple(_) | Self::Array(_) | Self::Repeat(..) | Self::Truncated(..) | Self::Converted(_)
        ) || matches!(self, Self::Record(_) | Self::Optional(_) | Self::Payload(_) | Self::Declared(..))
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
            Self::Truncated(a, _) | Self::Converted(a) => vec![a],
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
