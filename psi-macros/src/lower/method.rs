//! Method calls: which are left to the compiler, and those of numbers.

use super::value::Value;
use super::{Lowerer, iter};
use crate::methods::{self, Method, RealMethod};
use crate::model::{Atom, Comparison, Op, Operator};
use crate::sites::Site;
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use syn::{ExprMethodCall, GenericArgument, Ident};

impl Lowerer<'_> {
    /// `is_optional` says that the call's value is used as an `Option`.
    pub(super) fn method_call(&mut self, call: &ExprMethodCall, site: Option<Site>, is_optional: bool) -> Value {
        if let Some(integer) = self.limited_cast(call) {
            return integer;
        }
        let (name, span) = (call.method.to_string(), call.method.span());
        let unread = match self.optional_method_call(call, is_optional) {
            Ok(value) => return value,
            Err(receiver) => *receiver,
        };
        if methods::find(methods::TESTS, &name).is_some() {
            return self.test_of_float(&name, unread, span).into();
        }
        if let Some(value) = self.slice_method(call, &unread) {
            return value;
        }
        if iter::is_iterator(&unread) && (name == "max_by" || name == "min_by") {
            return self.extreme(call, unread);
        }
        let is_search = self.is_search(call, &unread, is_optional);
        if let Some(site) = site.filter(|_| !is_search && self.may_be_users_method(&name, &unread)) {
            return self.general_method(call, site, unread);
        }
        if let Some(value) = self.vector_method(call, site, &unread) {
            return value;
        }
        let receiver = match unread {
            Value::Vector(vector) => self.vector_receiver(vector, &name, span),
            Value::Sequence(slice)
                if name == "windows" || name == "as_slice" || name == "clone" && slice.is_slice() =>
            {
                iter::shared(slice)
            }
            Value::Place(place) if name == "iter_mut" => Value::Borrow(place),
            Value::Atom(array) if name == "iter_mut" && self.is_general() => {
                Value::Borrow(self.build.cell(array, span))
            }
            Value::Borrow(place) if name != "iter_mut" && name != "into_iter" => self.build.load(&place, span).into(),
            receiver => self.read(receiver, span),
        };
        let arguments: Vec<_> = call.args.iter().map(|argument| self.expr(argument)).collect();
        let value = match (name.as_str(), receiver, &arguments[..]) {
            ("clone", receiver, []) => receiver,
            (_, receiver, _) if is_search => self.optional_search(&name, receiver, &arguments, span),
            ("partition_point", slice, [predicate]) => self.partition_point(slice, predicate, span),
            ("contains", Value::Range(range), [value]) => {
                let start = match range.start {
                    Some(start) => self.compare(Comparison::AtMost, start.into(), value.clone(), span),
                    None => self.plain_test(quote!(true), span),
                };
                let Some(end) = range.end else { return start.into() };
                let comparison = if range.closed { Comparison::AtMost } else { Comparison::Less };
                self.lazy(start, true, span, |this| this.compare(comparison, value.clone(), end.clone().into(), span))
                    .into()
            }
            (_, receiver, _) => match self.sequence_method(&call.method, &receiver, &arguments) {
                Some(value) => value,
                None => self.number_method(&call.method, receiver, arguments),
            },
        };
        // The type in `sum::<T>()`, `product::<T>()` and `fold::<T, _>(..)`.
        match call.turbofish.as_ref().and_then(|turbofish| turbofish.args.first()) {
            Some(GenericArgument::Type(ty)) if ["sum", "product", "fold"].contains(&name.as_str()) => {
                self.ascribe(value, ty)
            }
            _ => value,
        }
    }

    /// `is_nan` and its kin. They are written to catch a step that has left its domain, and so to give the function a
    /// value there. What that step gives natively is not known, so such points are given up, and stay boundary.
    pub(super) fn test_of_float(&mut self, name: &str, value: Value, span: Span) -> Atom {
        let x = self.typed(value, Ty::REAL, span);
        let ty = self.build.types.add(Kind::Bool);
        let is_defined = self.build.step(Op::IsDefined(x.clone()), ty, span);
        self.branch(is_defined, span, |this, holds| match holds {
            true => Value::UNIT,
            false => this.given_up(span),
        });
        let (zero, largest) = (Atom::Real(0.0, 0.0, None), Atom::Real(f64::MAX, f64::MAX, None));
        let mut apply = |method, operands| self.build.step(Op::Method(method, operands), Ty::REAL, span);
        let (comparison, a, b) = match name {
            "is_nan" => {
                let is_number = self.is_number(x, span);
                return self.not(is_number.into(), span);
            }
            "is_finite" => (Comparison::AtMost, apply("abs", vec![x]), largest),
            "is_infinite" => (Comparison::Less, largest, apply("abs", vec![x])),
            // A zero or a NaN may have either sign, as `copysign` knows.
            "is_sign_positive" => (Comparison::Less, zero, apply("copysign", vec![Atom::Real(1.0, 1.0, None), x])),
            _ => (Comparison::Less, apply("copysign", vec![Atom::Real(1.0, 1.0, None), x]), zero),
        };
        self.compare(comparison, a.into(), b.into(), span)
    }

    /// Leaves the function, which may have any value at the points that get here.
    pub(super) fn given_up(&mut self, span: Span) -> Value {
        self.build.fresh(Op::GiveUp, Ty::UNIT, span);
        self.undefined(span)
    }

    /// Whether a real is not NaN. A real equals itself, which its enclosure does not show. But only a NaN has a sign
    /// that fails to be a number.
    pub(super) fn is_number(&mut self, x: Atom, span: Span) -> Atom {
        let sign = self.build.step(Op::Method("signum", vec![x]), Ty::REAL, span);
        self.compare(Comparison::AtMost, sign.into(), Atom::Real(f64::MAX, f64::MAX, None).into(), span)
    }

    /// Whether a method is left to the compiler, rather than known by its name.
    fn may_be_users_method(&self, name: &str, receiver: &Value) -> bool {
        let is_item = matches!(receiver, Value::Path(..) | Value::Data(_, None));
        match name {
            "try_into" => !iter::is_iterator(receiver),
            _ if matches!(receiver, Value::Sequence(_) | Value::Range(_) | Value::Vector(_) | Value::Error) => false,
            "len" | "is_empty" => self.is_open(receiver) && !is_item,
            "clone" | "iter" | "iter_mut" | "into_iter" | "as_slice" | "windows" | "map" => false,
            "swap" | "to_vec" | "partition_point" => false,
            _ => !methods::is_refused(name),
        }
    }

    pub(super) fn number_method(&mut self, method: &Ident, receiver: Value, arguments: Vec<Value>) -> Value {
        let (name, span) = (method.to_string(), method.span());
        let known = Method::named(&name);
        match &receiver {
            Value::Error => return Value::Error,
            Value::Atom(atom) if self.is_error(atom.ty()) => return Value::Error,
            Value::Sequence(_) | Value::Range(_) => return self.refuse(method, methods::refusal(&name)),
            _ if known.is_none() && RealMethod::named(&name).is_none() => {
                return self.refuse(method, methods::refusal(&name));
            }
            _ => {}
        }
        let receiver = self.atom(receiver, span);
        let ty = match known {
            Some(Method::Shared(_)) => receiver.ty(),
            Some(Method::Integer | Method::IntegerTest) if *self.build.kind(&receiver) == Kind::Real => {
                return if name == "div_euclid" {
                    self.refuse(method, methods::refusal(&name))
                } else {
                    self.mistyped(span)
                };
            }
            Some(Method::Integer | Method::IntegerTest) => Ty::INTEGER,
            _ => Ty::REAL,
        };
        self.build.unify(receiver.ty(), ty, span);
        let mut operands = vec![receiver];
        for argument in arguments {
            operands.push(self.typed(argument, if name == "powi" { Ty::INTEGER } else { ty }, span));
        }
        match (known, name.as_str(), &operands[..]) {
            (Some(Method::Real(name) | Method::Shared(name)), ..) => {
                self.build.step(Op::Method(name, operands), ty, span).into()
            }
            (Some(Method::Integer), _, [receiver, rest @ ..]) => {
                let precondition = crate::choices::method_precondition(method, &operands);
                self.fallible(quote!(#receiver.#method(#(#rest),*)), precondition, span).into()
            }
            (Some(_), _, [receiver, rest @ ..]) => self.plain_test(quote!(#receiver.#method(#(#rest),*)), span).into(),
            (_, "powi", _) => self.build.step(Op::Method("powi", operands), ty, span).into(),
            (_, "sin_cos", _) => {
                let pair = self.build.types.add(Kind::Tuple { fields: vec![ty, ty], complete: true });
                self.build.step(Op::Method("sin_cos", operands), pair, span).into()
            }
            (_, _, [a, b, c]) => {
                let product = self.arithmetic(Operator::Mul, a.clone().into(), b.clone().into(), span);
                self.arithmetic(Operator::Add, product, c.clone().into(), span)
            }
            _ => self.mistyped(method.span()),
        }
    }
}
