//! Operators and assignment.

use super::Lowerer;
use super::expr::{bare, span_of};
use super::value::Value;
use crate::model::{Atom, Code, Comparison, Op, Operator, Place, Step};
use crate::sites::{self, Site};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprBinary};

pub(super) const ASSIGNS_TO_CAPTURED: &str = "a `move` closure, or one that an iterator or another function runs, cannot assign to what it \
                      captures; write a `for` loop, or use `fold`";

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

pub(crate) fn assigns(op: &BinOp) -> bool {
    classify(op).is_some_and(|(_, assigns)| assigns)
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

    pub(super) fn binary(&mut self, binary: &ExprBinary, site: Option<Site>) -> Value {
        let span = binary.op.span();
        let Some((operation, assigns)) = classify(&binary.op) else { return self.mistyped(span) };
        if assigns {
            let right = self.expr(&binary.right);
            let Some(place) = self.place(&binary.left) else { return Value::UNIT };
            // Rust computes the right side first only between numbers, and the order shows only through an index.
            let is_indexed = place.steps.iter().any(|step| matches!(step, Step::Index(Atom::Var(_))));
            if is_indexed && self.is_general() && (self.has_effects(&binary.left) || self.has_effects(&binary.right)) {
                self.build.types.close(place.ty, Ty::REAL);
            }
            let value = self.apply(operation, Value::Place(place.clone()), right, &binary.op, site);
            self.store(&place, value, span_of(&binary.left));
            return Value::UNIT;
        }
        match operation {
            Operation::Lazy(both) => {
                let left = self.condition(&binary.left);
                self.lazy(left, both, span, |this| this.condition(&binary.right)).into()
            }
            Operation::Arithmetic(Operator::Mul) => self.product(binary, site),
            _ => {
                let (left, right) = (self.expr(&binary.left), self.expr(&binary.right));
                self.apply(operation, left, right, &binary.op, site)
            }
        }
    }

    /// Rust reads `c * x * x` as `(c * x) * x`, and `-x * x` as `(-x) * x`. Both hold a square.
    fn product(&mut self, binary: &ExprBinary, site: Option<Site>) -> Value {
        let span = binary.op.span();
        let (first, second) = match bare(&binary.left) {
            Expr::Binary(left) if matches!(left.op, BinOp::Mul(_)) && same_text(&left.right, &binary.right) => {
                (self.operand(&left.left), self.operand(&left.right))
            }
            Expr::Unary(left) if matches!(left.op, syn::UnOp::Neg(_)) && same_text(&left.expr, &binary.right) => {
                let (a, b) = (self.operand(&left.expr), self.operand(&binary.right));
                if let (Some(site), syn::UnOp::Neg(minus)) = (site.filter(|_| self.may_overload(&a, &b)), &left.op) {
                    let negated = self.negation(a.clone().into(), minus, self.site(&binary.left));
                    return self.overloaded_product(negated, [Atom::Real(-1.0, -1.0, None), a, b], &binary.op, site);
                }
                let product = self.arithmetic(Operator::Mul, a.into(), b.into(), span);
                return self.negate(product, span);
            }
            _ => {
                let (left, right) = (self.expr(&binary.left), self.expr(&binary.right));
                return self.apply(Operation::Arithmetic(Operator::Mul), left, right, &binary.op, site);
            }
        };
        let third = self.operand(&binary.right);
        if let (Some(site), Expr::Binary(left)) =
            (site.filter(|_| self.may_overload(&first, &second)), bare(&binary.left))
        {
            let (multiply, inner) = (Operation::Arithmetic(Operator::Mul), self.site(&binary.left));
            let partial = self.apply(multiply, first.clone().into(), second.clone().into(), &left.op, inner);
            return self.overloaded_product(partial, [first, second, third], &binary.op, site);
        }
        let real = [&first, &second].iter().any(|factor| *self.build.kind(factor) == Kind::Real);
        let [a, b, c] = if real && first != second { [second, third, first] } else { [first, second, third] };
        let partial = self.arithmetic(Operator::Mul, a.into(), b.into(), span);
        self.arithmetic(Operator::Mul, partial, c.into(), span)
    }

    /// `(first * second) * third` in the order of the source, which a user's product may need, given the `partial` one.
    fn overloaded_product(
        &mut self,
        partial: Value,
        [first, second, third]: [Atom; 3],
        token: &BinOp,
        site: Site,
    ) -> Value {
        let partial = self.atom(partial, token.span());
        let product = self.overloaded_operator(Operator::Mul, token, site, partial, third.clone());
        if second == third && first != second {
            self.squared(product, third, Some(first), site, token.span())
        } else {
            product
        }
        .into()
    }

    fn apply(&mut self, operation: Operation, mut a: Value, mut b: Value, token: &BinOp, site: Option<Site>) -> Value {
        let span = token.span();
        let are_items = [&a, &b].iter().all(|side| matches!(side, Value::Path(..) | Value::Data(_, None)));
        match (&operation, site) {
            (Operation::Arithmetic(Operator::And | Operator::Or | Operator::Xor), _) | (_, None) => {}
            (&Operation::Arithmetic(operator), Some(site)) => {
                let (left, right) = (self.atom(a, span), self.atom(b, span));
                if self.may_overload(&left, &right) {
                    let value = self.overloaded_operator(operator, token, site, left.clone(), right.clone());
                    let is_square = left == right && matches!(token, BinOp::Mul(_));
                    return if is_square { self.squared(value, left, None, site, span) } else { value }.into();
                }
                (a, b) = (left.into(), right.into());
            }
            (Operation::Compare(comparison, _), Some(site)) if !are_items => {
                let (left, right) = (self.atom(a, span), self.atom(b, span));
                [a, b] = match comparison {
                    _ if [&left, &right].iter().any(|side| *self.build.kind(side) != Kind::Open) => {
                        [left.into(), right.into()]
                    }
                    Comparison::Equal | Comparison::Unequal => {
                        return self.overloaded_equality(token, site, left, right).into();
                    }
                    Comparison::Less | Comparison::AtMost => self.overloaded_order("<", token, site, [left, right]),
                };
            }
            _ => {}
        }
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
        self.errors.on(sites::unmarked(target), message);
        None
    }

    pub(super) fn store(&mut self, place: &Place, value: Value, span: Span) {
        let (types, whole) = (&self.build.types, place.cell.ty);
        let is_hidden = !place.steps.is_empty() && (*types.kind(whole) == Kind::Open || types.holds_list(whole));
        let is_hidden = is_hidden || place.steps.contains(&Step::Payload);
        let value = if is_hidden { self.hidden(value, span) } else { self.stored(value, span) };
        self.build.store(place, value, span);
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
                if let Some(vector) = self.vector_named(target) {
                    self.assign_vector(&vector, value, span);
                    return Value::UNIT;
                }
                let value = self.stored(value, span);
                if let Some(place) = self.place(target) {
                    self.store(&place, value.into(), span);
                }
            }
        }
        Value::UNIT
    }
}

fn same_text(a: &Expr, b: &Expr) -> bool {
    Code::new(sites::unmarked(a)) == Code::new(sites::unmarked(b))
}
