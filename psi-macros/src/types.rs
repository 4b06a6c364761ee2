//! Types by unification.
//!
//! A macro cannot look up the type of a `const` or of a call, so it infers one from their use.
//! The expansion then asserts what was inferred: a wrong guess fails to compile.

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Ty(usize);

impl Ty {
    pub(crate) const ERROR: Self = Self(0);
    pub(crate) const REAL: Self = Self(1);
    pub(crate) const INTEGER: Self = Self(2);
    pub(crate) const UNIT: Self = Self(3);
    pub(crate) const ITEM: Self = Self(4);
    pub(crate) const SOURCE: Self = Self(5);
    pub(crate) const OPAQUE: Self = Self(6);
}

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    /// Not known yet.
    Open,
    /// Of something already reported. It fits every type.
    Error,
    /// `f64` or `f32`, which is enclosed.
    Real,
    /// Any integer type. Which one is left to the compiler, as is the length of an array.
    Integer,
    /// Each class of unified `bool`s is either plain, or may be undecided on a box.
    Bool,
    /// More fields may follow unless it is `complete`.
    Tuple {
        fields: Vec<Ty>,
        complete: bool,
    },
    Array(Ty),
    /// An `Option` or a `Result`. Whether it has a value is plain.
    Option(Ty),
    /// The lifted form of a type that only the compiler knows, which may be any of the above. Its `bool`s are plain.
    Opaque,
    /// The elements of a local `Vec`. It is the type of one variable, and is never unified with another.
    Buffer(Ty),
    /// A slice or a `Vec` as a value. Its length is discrete, and its `bool`s are plain.
    List(Ty),
    /// A reference to a `const` or `static`, or to a part of one.
    Item,
    /// A parameter that is an array, slice or tuple, or a part of one.
    Source,
}

#[derive(Clone)]
enum Node {
    Is(Kind),
    Same(Ty),
}

#[derive(Clone)]
pub(crate) struct Types {
    nodes: Vec<Node>,
    /// Whether values of types that only the compiler knows can be joined. That needs a trait, so a `const fn` cannot.
    pub(crate) joins_opaque: bool,
}

impl Types {
    pub(crate) fn new() -> Self {
        let unit = Kind::Tuple { fields: Vec::new(), complete: true };
        let fixed = [Kind::Error, Kind::Real, Kind::Integer, unit, Kind::Item, Kind::Source, Kind::Opaque];
        Self { nodes: fixed.map(Node::Is).into(), joins_opaque: false }
    }

    pub(crate) fn add(&mut self, kind: Kind) -> Ty {
        self.nodes.push(Node::Is(kind));
        Ty(self.nodes.len() - 1)
    }

    /// The representative of a class of unified types, and what is known about it.
    fn find(&self, ty: Ty) -> (Ty, &Kind) {
        match &self.nodes[ty.0] {
            Node::Is(kind) => (ty, kind),
            Node::Same(other) => self.find(*other),
        }
    }

    pub(crate) fn class(&self, ty: Ty) -> Ty {
        self.find(ty).0
    }

    pub(crate) fn kind(&self, ty: Ty) -> &Kind {
        self.find(ty).1
    }

    /// The class of `ty` and those of all its parts.
    pub(crate) fn parts(&self, ty: Ty) -> Vec<Ty> {
        let mut parts = vec![self.class(ty)];
        match self.kind(ty) {
            Kind::Tuple { fields, .. } => parts.extend(fields.iter().flat_map(|&field| self.parts(field))),
            Kind::Array(element) | Kind::Buffer(element) | Kind::List(element) | Kind::Option(element) => {
                parts.extend(self.parts(*element))
            }
            _ => {}
        }
        parts
    }

    pub(crate) fn holds(&self, ty: Ty, kind: &Kind) -> bool {
        self.parts(ty).into_iter().any(|part| self.kind(part) == kind)
    }

    pub(crate) fn lists(&self, ty: Ty) -> impl Iterator<Item = Ty> {
        self.parts(ty).into_iter().filter(|&part| matches!(self.kind(part), Kind::List(_)))
    }

    pub(crate) fn holds_list(&self, ty: Ty) -> bool {
        self.lists(ty).next().is_some()
    }

    /// The same type, in which each `bool` has a class of its own.
    pub(crate) fn with_new_bools(&mut self, ty: Ty) -> Ty {
        let kind = match self.kind(ty).clone() {
            Kind::Bool => Kind::Bool,
            Kind::Tuple { fields, complete } => {
                Kind::Tuple { fields: fields.into_iter().map(|field| self.with_new_bools(field)).collect(), complete }
            }
            Kind::Array(element) => Kind::Array(self.with_new_bools(element)),
            _ => return ty,
        };
        self.add(kind)
    }

    pub(crate) fn open_count(&self) -> usize {
        self.nodes.iter().filter(|node| matches!(node, Node::Is(Kind::Open))).count()
    }

    /// Whether values that differ between the points of a box can be joined into one. If not, a choice parts them.
    pub(crate) fn is_joinable(&self, ty: Ty) -> bool {
        !self.holds(ty, &Kind::Integer) && (self.joins_opaque || !self.holds_opaque(ty))
    }

    /// Whether it may hold discrete parts out of the macro's sight. Two such values are joined if those parts agree
    /// as the function runs, and are otherwise parted by a choice.
    pub(crate) fn holds_opaque(&self, ty: Ty) -> bool {
        self.parts(ty).into_iter().any(|part| matches!(self.kind(part), Kind::Opaque | Kind::Option(_) | Kind::List(_)))
    }

    /// Whether it holds nothing but reals. A function with such a result joins its own choices.
    pub(crate) fn is_made_of_reals(&self, ty: Ty) -> bool {
        self.is_joinable(ty) && !self.holds(ty, &Kind::Bool) && !self.holds_opaque(ty)
    }

    /// Gives every part of `ty` that is still open the type `default`.
    pub(crate) fn close(&mut self, ty: Ty, default: Ty) {
        for part in self.parts(ty) {
            if *self.kind(part) == Kind::Open {
                self.unify(part, default);
            }
        }
    }

    /// Makes two types the same, or says that they cannot be.
    pub(crate) fn unify(&mut self, a: Ty, b: Ty) -> bool {
        let (a, b) = (self.class(a), self.class(b));
        if a == b {
            return true;
        }
        match (self.kind(a).clone(), self.kind(b).clone()) {
            (Kind::Open, _) | (Kind::Bool, Kind::Bool) => self.link(a, b),
            (_, Kind::Open) => self.link(b, a),
            (Kind::Error, _) | (_, Kind::Error) => true,
            (Kind::Array(x), Kind::Array(y)) | (Kind::List(x), Kind::List(y)) | (Kind::Option(x), Kind::Option(y)) => {
                self.unify(x, y)
            }
            (Kind::Tuple { fields: xs, complete: all_xs }, Kind::Tuple { fields: ys, complete: all_ys }) => {
                let fits = (!all_xs || ys.len() <= xs.len()) && (!all_ys || xs.len() <= ys.len());
                let (less, more) = if (xs.len(), all_xs) < (ys.len(), all_ys) { (a, b) } else { (b, a) };
                fits && xs.iter().zip(&ys).all(|(&x, &y)| self.unify(x, y)) && self.link(less, more)
            }
            _ => false,
        }
    }

    fn link(&mut self, from: Ty, to: Ty) -> bool {
        let finite = !self.parts(to).contains(&from);
        if finite {
            self.nodes[from.0] = Node::Same(to);
        }
        finite
    }
}
