//! What an expression stands for while the body is lowered, and how it becomes an operand.

use super::Lowerer;
use super::call::Closure;
use super::iter::{self, Sequence};
use super::vector::{Holder, Vector};
use crate::model::{Atom, Code, Op, Place, Step, Var, among};
use crate::shape::{Shape, is_camel_case};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::{ExprPath, Member};

const KEPT_BORROW: &str = "a `&mut` cannot be kept here; bind it with a plain `let`, or assign to the variable";

#[derive(Clone)]
pub(super) enum Value {
    Atom(Atom),
    Tuple(Vec<Value>),
    /// A `const`, a `static` or a function, with the items of the blocks around its name.
    Path(Rc<ExprPath>, Vec<Code>),
    /// Data that is read in place and enclosed one number at a time: a part of an item, or of a
    /// parameter, whose shape is known.
    Data(Var, Option<Shape>),
    /// A mutable variable, or a part of one, that has not been read yet.
    Place(Place),
    /// `&mut` of a place. A shared reference is just its value, which cannot change meanwhile.
    Borrow(Place),
    Range(Range),
    /// An iterator, or a part of an array.
    Sequence(Rc<Sequence>),
    /// A local `Vec`, or a `&mut` of one.
    Vector(Vector),
    Closure(Rc<Closure>),
    /// An argument that is a function, with the shapes of its arguments and its result.
    Function(Var, Vec<Shape>, Shape),
    /// Something reported already, or never reached.
    Error,
}

#[derive(Clone)]
pub(super) struct Range {
    pub(super) start: Option<Atom>,
    pub(super) end: Option<Atom>,
    pub(super) closed: bool,
}

impl Value {
    pub(super) const UNIT: Self = Self::Atom(Atom::Unit);
}

impl From<Atom> for Value {
    fn from(atom: Atom) -> Self {
        Self::Atom(atom)
    }
}

impl From<Var> for Value {
    fn from(var: Var) -> Self {
        Self::Atom(Atom::Var(var))
    }
}

impl Lowerer<'_> {
    pub(super) fn open_type(&mut self) -> Ty {
        self.build.types.add(Kind::Open)
    }

    /// Takes a path to name data, rather than a function.
    pub(super) fn resolved(&mut self, value: Value) -> Value {
        let Value::Path(path, items) = value else { return value };
        let code = Code::new(among(&items, quote!(&#path)));
        let is_integer = self.earlier.integers.contains(&code);
        match self.build.step(Op::Item(code), Ty::ITEM, path.span()) {
            Atom::Var(item) => {
                self.integer_items.extend(is_integer.then_some(item.index));
                Value::Data(Var { span: path.span(), ..item }, None)
            }
            _ => Value::Error,
        }
    }

    /// Reads a place now, before anything else can assign to it.
    pub(super) fn read(&mut self, value: Value, span: Span) -> Value {
        match value {
            Value::Place(place) => self.build.load(&place, span).into(),
            Value::Vector(vector) if vector.holder == Holder::Variable => {
                Value::Vector(self.copy_vector(&vector, span))
            }
            value => value,
        }
    }

    /// The value as an operand.
    pub(super) fn atom(&mut self, value: Value, span: Span) -> Atom {
        // What is spelled as a variant is no number.
        if matches!(&value, Value::Path(path, _) if path.path.segments.last().is_some_and(|last| last.ident.to_string().len() > 1 && is_camel_case(&last.ident)))
        {
            self.prefer_general_typing();
        }
        let refusal = match self.resolved(value) {
            Value::Atom(atom) => return self.build.tightest(atom),
            Value::Place(place) | Value::Borrow(place) => return self.build.load(&place, span),
            Value::Tuple(fields) if fields.is_empty() => return Atom::Unit,
            Value::Tuple(fields) => {
                let atoms: Vec<_> = fields.into_iter().map(|field| self.stored(field, span)).collect();
                return self.tuple(atoms, span);
            }
            value if self.is_borrowed_sequence(&value) => Some(KEPT_BORROW),
            value @ (Value::Sequence(_) | Value::Range(_)) if iter::is_iterator(&value) => Some(
                "a range or an iterator cannot be kept or passed on here; bind it with a plain `let`, then loop over \
                 it, or end it with `sum`, `fold` or `collect`",
            ),
            value @ (Value::Data(_, Some(Shape::Slice(_)))
            | Value::Sequence(_)
            | Value::Range(_)
            | Value::Vector(_)) => {
                return self.list_of(value, span);
            }
            Value::Data(data, shape) => {
                let ty = shape.unwrap_or(Shape::Inferred).ty(&mut self.build.types);
                let ty = if self.integer_items.contains(&data.index) { Ty::INTEGER } else { ty };
                return self.build.step(Op::Lift(data), ty, span);
            }
            Value::Closure(_) | Value::Function(..) => {
                Some("a closure cannot be kept here; bind it with a plain `let`, then call it or pass it to a function")
            }
            Value::Path(..) | Value::Error => None,
        };
        if let Some(message) = refusal {
            self.errors.at(span, message);
        }
        Atom::Var(self.build.variable(Ty::ERROR, span))
    }

    pub(super) fn tuple(&mut self, fields: Vec<Atom>, span: Span) -> Atom {
        let ty = self.build.types.add(Kind::Tuple { fields: fields.iter().map(Atom::ty).collect(), complete: true });
        Atom::Var(self.build.fresh(Op::Tuple(fields), ty, span))
    }

    /// The same value with plain `bool`s, for a place where the macro loses sight of it: a field, an `Option` or a caller.
    pub(super) fn with_plain_conditions(&mut self, value: Atom, span: Span) -> Atom {
        match self.build.kind(&value).clone() {
            Kind::Bool | Kind::Array(_) if self.build.types.holds(value.ty(), &Kind::Bool) => {
                let ty = self.build.types.with_new_bools(value.ty());
                Atom::Var(self.build.fresh(Op::Decided(value), ty, span))
            }
            Kind::Tuple { fields, complete: true } if self.build.types.holds(value.ty(), &Kind::Bool) => {
                let fields = (0..fields.len()).map(|k| {
                    let field = self.field(value.clone().into(), &k.into(), span);
                    let field = self.atom(field, span);
                    self.with_plain_conditions(field, span)
                });
                let fields = fields.collect();
                self.tuple(fields, span)
            }
            _ => value,
        }
    }

    /// The value as an operand that is kept out of the macro's sight.
    pub(super) fn hidden(&mut self, value: Value, span: Span) -> Atom {
        let value = self.stored(value, span);
        self.with_plain_conditions(value, span)
    }

    /// The value as an operand of the given type.
    pub(super) fn typed(&mut self, value: Value, ty: Ty, span: Span) -> Atom {
        let atom = self.atom(value, span);
        self.build.unify(atom.ty(), ty, span);
        atom
    }

    /// The value as an operand that is kept: in a variable, in an array, or as a result.
    pub(super) fn stored(&mut self, value: Value, span: Span) -> Atom {
        if let Value::Borrow(_) = value {
            self.errors.at(span, KEPT_BORROW);
        }
        let atom = self.atom(value, span);
        if *self.build.kind(&atom) != Kind::Bool {
            return atom;
        }
        // A class of its own, so that a plain `bool` stays plain even if its copy may be undecided.
        let ty = self.build.types.add(Kind::Bool);
        let facts = self.build.facts(&atom);
        let copy = Atom::Var(self.build.fresh(Op::Copy(atom), ty, span));
        self.build.teach(&copy, facts);
        copy
    }

    pub(super) fn field(&mut self, value: Value, member: &Member, span: Span) -> Value {
        let position = if let Member::Unnamed(index) = member { Some(index.index as usize) } else { None };
        let step = Step::Field(Code::new(member));
        match (self.resolved(value), position) {
            (Value::Error, _) => Value::Error,
            (Value::Tuple(fields), Some(k)) if k < fields.len() => fields[k].clone(),
            (Value::Data(data, None), _) => self.part_of_data(data, step, None, span),
            (Value::Data(data, Some(Shape::Tuple(fields))), Some(k)) if k < fields.len() => {
                self.part_of_data(data, step, Some(fields[k].clone()), span)
            }
            (Value::Data(data, Some(Shape::Named(_) | Shape::Opaque)), _) => {
                self.part_of_data(data, step, Some(Shape::Opaque), span)
            }
            (value, _) if self.is_general() && self.is_open(&value) => self.opaque_part(value, step, span),
            (value, Some(k)) => {
                let fields: Vec<_> = (0..=k).map(|_| self.open_type()).collect();
                self.part(value, fields[k], Kind::Tuple { fields, complete: false }, step, span)
            }
            (_, None) => self.mistyped(span),
        }
    }

    pub(super) fn element(&mut self, value: Value, index: Atom, span: Span) -> Value {
        match self.resolved(value) {
            Value::Error => Value::Error,
            Value::Vector(vector) => {
                let slice = self.vector_slice(&vector, span);
                self.checked_item(&slice, &index, span)
            }
            Value::Sequence(sequence) => self.checked_item(&sequence, &index, span),
            Value::Data(data, None) => self.part_of_data(data, Step::Index(index), None, span),
            Value::Data(data, Some(Shape::Array(element, _) | Shape::Slice(element))) => {
                self.part_of_data(data, Step::Index(index), Some(*element), span)
            }
            Value::Data(data, Some(Shape::Named(named))) if let Some(element) = named.list_element() => {
                let element = if let Shape::List(inner) = element { Shape::Slice(inner) } else { element };
                self.part_of_data(data, Step::Index(index), Some(element), span)
            }
            Value::Data(data, Some(Shape::Named(_) | Shape::Opaque | Shape::List(_))) => {
                self.part_of_data(data, Step::Index(index), Some(Shape::Opaque), span)
            }
            value if self.is_list(&value) => {
                let element = self.open_type();
                self.part(value, element, Kind::List(element), Step::Index(index), span)
            }
            value if self.is_general() && self.is_open(&value) => self.opaque_part(value, Step::Index(index), span),
            value => {
                let element = self.open_type();
                self.part(value, element, Kind::Array(element), Step::Index(index), span)
            }
        }
    }

    fn part_of_data(&mut self, data: Var, step: Step, shape: Option<Shape>, span: Span) -> Value {
        match self.build.step(Op::Project(Atom::Var(data), step), data.ty, span) {
            Atom::Var(part) => Value::Data(part, shape),
            _ => Value::Error,
        }
    }

    /// Whether the macro knows nothing of the value's type yet.
    pub(super) fn is_open(&self, value: &Value) -> bool {
        match value {
            Value::Atom(atom) => *self.build.kind(atom) == Kind::Open,
            Value::Place(place) | Value::Borrow(place) => *self.build.types.kind(place.ty) == Kind::Open,
            Value::Data(_, Some(Shape::Named(named))) => named.optional().is_none(),
            Value::Data(_, shape) => matches!(shape, None | Some(Shape::Opaque)),
            _ => matches!(value, Value::Path(..)),
        }
    }

    /// A part of a value that may be a struct, or have an `Index` of its own. That says nothing about the value's type.
    fn opaque_part(&mut self, value: Value, step: Step, span: Span) -> Value {
        let name = if let Step::Field(member) = &step { quote!(#member).to_string() } else { String::new() };
        let type_in = |this: &mut Self, whole: Ty| {
            let types = &mut this.build.types;
            *this.parts.entry((types.class(whole), name.clone())).or_insert_with(|| types.add(Kind::Open))
        };
        if let Value::Place(mut place) | Value::Borrow(mut place) = value {
            place.ty = type_in(self, place.ty);
            place.steps.push(step);
            return Value::Place(place);
        }
        let whole = self.atom(value, span);
        let ty = type_in(self, whole.ty());
        self.build.step(Op::Project(whole, step), ty, span).into()
    }

    /// The part of type `ty` that `step` takes from a value of the kind `whole`.
    fn part(&mut self, value: Value, ty: Ty, whole: Kind, step: Step, span: Span) -> Value {
        let whole = self.build.types.add(whole);
        if let Value::Place(mut place) | Value::Borrow(mut place) = value {
            self.build.unify(place.ty, whole, span);
            place.steps.push(step);
            // The class, so that the same part is the same place each time.
            place.ty = if self.is_error(place.ty) { Ty::ERROR } else { self.build.types.class(ty) };
            return Value::Place(place);
        }
        let atom = self.typed(value, whole, span);
        if self.is_error(atom.ty()) { Value::Error } else { self.build.step(Op::Project(atom, step), ty, span).into() }
    }

    pub(super) fn is_error(&self, ty: Ty) -> bool {
        *self.build.types.kind(ty) == Kind::Error
    }

    /// An array or a slice as an operand, without enclosing the elements of data.
    pub(super) fn array(&mut self, value: Value, span: Span) -> Atom {
        match self.resolved(value) {
            value @ Value::Data(..) => self.fixed_array(value, span),
            value if self.is_list(&value) || self.is_general() && self.is_open(&value) => self.atom(value, span),
            value => self.fixed_array(value, span),
        }
    }

    /// The same, for a value that cannot be a list.
    pub(super) fn fixed_array(&mut self, value: Value, span: Span) -> Atom {
        match self.resolved(value) {
            Value::Data(data, _) => Atom::Var(data),
            value => {
                let element = self.open_type();
                let array = self.build.types.add(Kind::Array(element));
                self.typed(value, array, span)
            }
        }
    }
}

/// A part of something borrowed by `&mut` is borrowed too, in a pattern or from an iterator.
pub(super) fn reborrowed(part: Value) -> Value {
    if let Value::Place(place) = part { Value::Borrow(place) } else { part }
}
