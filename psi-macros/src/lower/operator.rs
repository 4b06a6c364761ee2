//! Operators and assignment.

use super::Lowerer;
use super::expr::{bare, span_of};
use super::value::Value;
use crate::model::{Atom, Code, Comparison, Op, Operator, Place};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprBinary};

pub(super) const ASSIGNS_TO_CAPTURED: &str = "a `move` closure, or one that an iterator runs lazily, cannot assign to \
                                              what it captures; write a `for` loop, or use `fold`";

/// What an operator token computes.
enum Operation {
    Arithmetic(Operator),
    Shift(proc_macro2::TokenStream),
    /// With whether the operands are swapped.
    Compare(Comparison, bool),
    /// `&&` or `||`, with the value of the left operand on which the right one runs.
    Lazy(bool),
}

/// The operation, and whether it assigns its result.
fn classify(op: &BinOp) -> Option<(Operation, bool)> {
    let text = quote!(#op).to_string();
    let (text, assigns) = match text.strip_suffix('=') {
        Some(operator) if !["=", "!", "<", ">"].contains(&operator) => (operator, true),
        _ => (text.as_str(), false),
    };
    let operation = match text {
        "+" => Operation::Arithmetic(Operator::Add),
        "-" => Operation::Arithmetic(Operator::Sub),
        "*" => Operation::Arithmetic(Operator::Mul),
        "/" => Operation::Arithmetic(Operator::Div),
        "%" => Operation::Arithmetic(Operator::Rem),
        "&" => Operation::Arithmetic(Operator::And),
        "|" => Operation::Arithmetic(Operator::Or),
        "^" => Operation::Arithmetic(Operator::Xor),
        "<<" => Operation::Shift(quote!(<<)),
        ">>" => Operation::Shift(quote!(>>)),
        "<" | ">" => Operation::Compare(Comparison::Less, text == ">"),
        "<=" | ">=" => Operation::Compare(Comparison::AtMost, text == ">="),
        "==" => Operation::Compare(Comparison::Equal, false),
        "!=" => Operation::Compare(Comparison::Unequal, false),
        "&&" | "||" => Operation::Lazy(text == "&&"),
        _ => return None,
    };
    Some((operation, assigns))
}

impl Lowerer<'_> {
    pub(super) fn negate(&mut self, value: Value, span: Span) -> Value {
        match self.atom(value, span) {
            Atom::Real(lo, hi, digits) => Atom::Real(-hi, -lo, digits),
            Atom::Integer(literal) => Atom::Integer(Code::new(quote!((-#literal)))),
            atom => self.build.step(Op::Neg(atom.clone()), atom.ty(), span),
        }
        .into()
    }

    pub(super) fn not(&mut self, value: Value, span: Span) -> Atom {
        let atom = self.atom(value, span);
        let [holds, fails] = self.build.facts(&atom);
        let ty = self.result_type(&atom);
        let result = Atom::Var(self.build.fresh(Op::Not(atom), ty, span));
        self.build.teach(&result, [fails, holds]);
        result
    }

    /// The type of `operand`, or a new class of `bool`.
    fn result_type(&mut self, operand: &Atom) -> Ty {
        if *self.build.kind(operand) == Kind::Bool { self.build.types.add(Kind::Bool) } else { operand.ty() }
    }

    /// Two operands of one type, except that `bool`s keep their classes.
    fn pair(&mut self, a: Value, b: Value, span: Span) -> (Atom, Atom) {
        let (a, b) = (self.atom(a, span), self.atom(b, span));
        if *self.build.kind(&a) != Kind::Bool || *self.build.kind(&b) != Kind::Bool {
            self.build.unify(a.ty(), b.ty(), span);
        }
        (a, b)
    }

    pub(super) fn arithmetic(&mut self, operator: Operator, a: Value, b: Value, span: Span) -> Value {
        let (a, b) = self.pair(a, b, span);
        let ty = self.result_type(&a);
        match (&a, &b) {
            // The same literals may have another integer type elsewhere.
            (Atom::Integer(_), Atom::Integer(_)) => self.build.fresh(Op::Binary(operator, a, b), ty, span).into(),
            _ if operator == Operator::Mul && a == b => {
                self.build.count_as_used(&b);
                self.build.step(Op::Square(a), ty, span).into()
            }
            _ => self.build.step(Op::Binary(operator, a, b), ty, span).into(),
        }
    }

    pub(super) fn compare(&mut self, comparison: Comparison, a: Value, b: Value, span: Span) -> Atom {
        let (a, b) = match (self.resolved(a), self.resolved(b)) {
            // Two items may have any type, and comparing them rounds nothing.
            (Value::Data(a, None), Value::Data(b, None)) => (Atom::Var(a), Atom::Var(b)),
            (a, b) => self.pair(a, b, span),
        };
        self.build.compare(comparison, a, b, span)
    }

    /// `a && b` if `both`, else `a || b`.
    pub(super) fn lazy(&mut self, a: Atom, both: bool, span: Span, mut b: impl FnMut(&mut Self) -> Atom) -> Atom {
        // Only the outcome that needs both operands says something about each.
        let (side, mut facts) = (usize::from(!both), self.build.facts(&a));
        facts[1 - side].clear();
        let result = self.branch(a, span, |this, holds| {
            if holds != both {
                return this.plain_test(quote!(#holds), span).into();
            }
            let b = b(this);
            facts[side].append(&mut this.build.facts(&b)[side]);
            b.into()
        });
        let result = self.atom(result, span);
        self.build.teach(&result, facts);
        result
    }

    pub(super) fn binary(&mut self, binary: &ExprBinary) -> Value {
        let span = binary.op.span();
        let Some((operation, assigns)) = classify(&binary.op) else { return self.mistyped(span) };
        if assigns {
            let right = self.expr(&binary.right);
            let Some(place) = self.place(&binary.left) else { return Value::UNIT };
            let value = self.apply(operation, Value::Place(place.clone()), right, span);
            let value = self.stored(value, span);
            self.build.store(&place, value, span_of(&binary.left));
            return Value::UNIT;
        }
        match operation {
            Operation::Lazy(both) => {
                let left = self.condition(&binary.left);
                self.lazy(left, both, span, |this| this.condition(&binary.right)).into()
            }
            Operation::Arithmetic(Operator::Mul) => self.product(binary),
            _ => {
                let (left, right) = (self.expr(&binary.left), self.expr(&binary.right));
                self.apply(operation, left, right, span)
            }
        }
    }

    /// Rust reads `c * x * x` as `(c * x) * x`, and `-x * x` as `(-x) * x`. Both hold a square.
    fn product(&mut self, binary: &ExprBinary) -> Value {
        let span = binary.op.span();
        let (first, second) = match bare(&binary.left) {
            Expr::Binary(left) if matches!(left.op, BinOp::Mul(_)) && same_text(&left.right, &binary.right) => {
                (self.operand(&left.left), self.operand(&left.right))
            }
            Expr::Unary(left) if matches!(left.op, syn::UnOp::Neg(_)) && same_text(&left.expr, &binary.right) => {
                let (a, b) = (self.operand(&left.expr), self.operand(&binary.right));
                let product = self.arithmetic(Operator::Mul, a.into(), b.into(), span);
                return self.negate(product, span);
            }
            _ => {
                let (left, right) = (self.expr(&binary.left), self.expr(&binary.right));
                return self.arithmetic(Operator::Mul, left, right, span);
            }
        };
        let third = self.operand(&binary.right);
        let real = [&first, &second].iter().any(|factor| *self.build.kind(factor) == Kind::Real);
        let [a, b, c] = if real && first != second { [second, third, first] } else { [first, second, third] };
        let partial = self.arithmetic(Operator::Mul, a.into(), b.into(), span);
        self.arithmetic(Operator::Mul, partial, c.into(), span)
    }

    fn apply(&mut self, operation: Operation, a: Value, b: Value, span: Span) -> Value {
        match operation {
            Operation::Arithmetic(operator) => self.arithmetic(operator, a, b, span),
            Operation::Compare(comparison, false) => self.compare(comparison, a, b, span).into(),
            Operation::Compare(comparison, true) => self.compare(comparison, b, a, span).into(),
            Operation::Shift(shift) => {
                let (a, b) = (self.typed(a, Ty::INTEGER, span), self.typed(b, Ty::INTEGER, span));
                let precondition = quote!(__psi::can_shift(#a, #b as u128));
                self.fallible(quote!(#a #shift #b), Some(precondition), span).into()
            }
            Operation::Lazy(_) => self.mistyped(span),
        }
    }

    /// The place that is assigned to, or `None` after an error.
    fn place(&mut self, target: &Expr) -> Option<Place> {
        let message = match self.access(target) {
            Value::Place(place) if place.cell.index >= self.frozen => return Some(place),
            Value::Error => return None,
            Value::Place(_) => ASSIGNS_TO_CAPTURED,
            _ => "only a `let mut` variable that holds numbers, or a part of one, can be assigned to",
        };
        self.errors.on(target, message);
        None
    }

    pub(super) fn assign(&mut self, target: &Expr, value: Value) -> Value {
        let span = span_of(target);
        match bare(target) {
            Expr::Infer(_) => {}
            Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) => {
                for (k, part) in elems.iter().enumerate() {
                    let value = match bare(target) {
                        Expr::Tuple(_) => self.field(value.clone(), &k.into(), span),
                        _ => self.element(value.clone(), Atom::index(k), span),
                    };
                    self.assign(part, value);
                }
            }
            _ => {
                if let Value::Vector(vector) = &value
                    && let Value::Vector(target) = self.access(target)
                {
                    self.assign_vector(&target, vector, span);
                    return Value::UNIT;
                }
                let value = self.stored(value, span);
                if let Some(place) = self.place(target) {
                    self.build.store(&place, value, span);
                }
            }
        }
        Value::UNIT
    }
}

fn same_text(a: &Expr, b: &Expr) -> bool {
    Code::new(a) == Code::new(b)
}
