//! Operators, casts and methods on values whose types only the compiler knows. Each becomes a call to the companion
//! that the types at its site pick, unless its operands turn out to be numbers.

use super::Lowerer;
use super::value::Value;
use crate::methods::{Method, RealMethod};
use crate::model::{Atom, Call, Callee, Code, Comparison, Op, Operator, Place, Receiver};
use crate::shape::Shape;
use crate::sites::Site;
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprMethodCall, Ident, Token};

/// The arguments of a call.
#[derive(Default)]
pub(super) struct Arguments {
    pub(super) atoms: Vec<Atom>,
    /// Those that the call may change, by their positions.
    pub(super) changed: Vec<(usize, Place)>,
    pub(super) callbacks: Vec<usize>,
}

/// Whether this is a value that no variable holds, or a part of one. A `&mut` from a call is a place, and never gets
/// here.
fn is_temporary(expr: &Expr) -> bool {
    match super::bare(expr) {
        Expr::Field(syn::ExprField { base: whole, .. }) | Expr::Index(syn::ExprIndex { expr: whole, .. }) => {
            is_temporary(whole)
        }
        other => {
            matches!(other, Expr::Call(_) | Expr::MethodCall(_) | Expr::Struct(_) | Expr::Binary(_) | Expr::Try(_))
        }
    }
}

impl Lowerer<'_> {
    fn is_kind(&self, atom: &Atom, kind: &Kind) -> bool {
        self.build.kind(atom) == kind
    }

    /// `direct` if the operands turn out to be numbers, and else the method `name`.
    fn overloaded(
        &mut self,
        direct: Op,
        name: &str,
        token: impl ToTokens,
        site: Site,
        operands: Vec<Atom>,
        ty: Ty,
    ) -> Atom {
        let (span, call) = (token.span(), Call::new(Callee::Method(name.to_owned()), token, Some(site), operands));
        self.build.step(Op::Overloaded(Box::new(direct), call), ty, span)
    }

    pub(super) fn negation(&mut self, value: Value, token: &Token![-], site: Option<Site>) -> Value {
        let (atom, ty) = (self.atom(value, token.span), self.open_type());
        match site {
            Some(site) if self.is_kind(&atom, &Kind::Open) => {
                self.overloaded(Op::Neg(atom.clone()), "neg", token, site, vec![atom], ty).into()
            }
            _ => self.negate(atom.into(), token.span),
        }
    }

    /// Whether an operator on these might be one of the user's. A user's operator with an integer is not looked for.
    pub(super) fn may_overload(&self, a: &Atom, b: &Atom) -> bool {
        let is_plain = |atom| matches!(self.build.kind(atom), Kind::Integer | Kind::Bool | Kind::Error);
        !(is_plain(a) || is_plain(b) || self.is_kind(a, &Kind::Real) && self.is_kind(b, &Kind::Real))
    }

    /// `a + b` and its kin, or the value that `a += b` assigns.
    pub(super) fn overloaded_operator(
        &mut self,
        operator: Operator,
        token: &BinOp,
        site: Site,
        a: Atom,
        b: Atom,
    ) -> Atom {
        let name = token.to_token_stream().to_string();
        let ty = if name.ends_with('=') { a.ty() } else { self.open_type() };
        let direct = Op::Binary(operator, a.clone(), b.clone());
        self.overloaded(direct, &name, token, site, vec![a, b], ty)
    }

    /// `product`, whose last two factors are both `x`, after any other `factor`.
    pub(super) fn squared(&mut self, product: Atom, x: Atom, factor: Option<Atom>, site: Site, span: Span) -> Atom {
        self.build.step(Op::Squared(site, product.clone(), x, factor), product.ty(), span)
    }

    /// `a == b`, where neither side shows its type.
    pub(super) fn overloaded_equality(&mut self, token: &BinOp, site: Site, a: Atom, b: Atom) -> Atom {
        let (direct, ty) = (Op::Compare(Comparison::Equal, a.clone(), b.clone()), self.build.types.add(Kind::Bool));
        let equal = self.overloaded(direct, "==", token, site, vec![a, b], ty);
        if matches!(token, BinOp::Ne(_)) { self.not(equal.into(), token.span()) } else { equal }
    }

    /// The reals that order two values, neither of which shows its type. They may be integers, or newtypes.
    pub(super) fn overloaded_order(
        &mut self,
        name: &str,
        token: &dyn ToTokens,
        site: Site,
        [a, b]: [Atom; 2],
    ) -> [Value; 2] {
        let ty = self.build.types.add(Kind::Tuple { fields: vec![Ty::REAL; 2], complete: true });
        let pair = self.overloaded(Op::Tuple(vec![a.clone(), b.clone()]), name, token, site, vec![a, b], ty);
        [0, 1].map(|k| self.field(pair.clone().into(), &k.into(), token.span()))
    }

    /// The same for `a.partial_cmp(b)` or `a.cmp(b)`, at the end of a user's own comparison.
    pub(super) fn order_by_method(&mut self, comparison: &Expr) -> Value {
        let (Expr::MethodCall(call), true, Some(site)) =
            (super::bare(comparison), self.may_generalise(), self.site(comparison))
        else {
            return Value::Error;
        };
        let operands = [&call.receiver, &call.args[0]].map(|operand| self.operand(operand));
        let name = if call.method == "cmp" { "cmp" } else { "<" };
        Value::Tuple(self.overloaded_order(name, &call.method, site, operands).into())
    }

    /// `value as f64`, or `f64::from(value)`, which has the other `name`.
    pub(super) fn cast_to_real(&mut self, value: Value, name: &str, token: impl ToTokens, site: Option<Site>) -> Value {
        let span = token.span();
        if let Value::Atom(atom) = &value
            && name == "as real"
            && self.of_integers.contains(&atom.ty())
        {
            self.build.types.close(atom.ty(), Ty::INTEGER);
        }
        match site {
            Some(site) if self.is_open(&value) => {
                let atom = self.atom(value, span);
                self.overloaded(Op::ToReal(atom.clone()), name, token, site, vec![atom], Ty::REAL).into()
            }
            _ => self.as_real(value, span),
        }
    }

    /// A cast to a type that the macro cannot look up. Only one to a float has a companion.
    pub(super) fn cast_to_alias(&mut self, value: Value, token: &Token![as], site: Site) -> Value {
        let operand = self.atom(value, token.span);
        let call = Call::new(Callee::Method("as real".to_owned()), token, Some(site), vec![operand]);
        self.build.step(Op::Call(call), Ty::REAL, token.span).into()
    }

    /// The operand of a cast. Arithmetic that has a real operand is taken to give a real, since that cast is tighter.
    pub(super) fn real_if_computed_from_one(&mut self, value: Value, span: Span) -> Value {
        if let Value::Atom(atom) = &value
            && self.is_kind(atom, &Kind::Open)
            && self.build.has_real_operand(atom)
        {
            self.build.unify(atom.ty(), Ty::REAL, span);
        }
        value
    }

    pub(super) fn cast_to_integer(
        &mut self,
        value: Value,
        name: &Ident,
        token: &Token![as],
        site: Option<Site>,
    ) -> Value {
        let (span, value) = (token.span, self.real_if_computed_from_one(value, token.span));
        let is_item = matches!(value, Value::Path(..) | Value::Data(_, None));
        let Some(site) = site.filter(|_| self.is_open(&value) && !is_item && name != "u128") else {
            return self.as_integer(value, name, span);
        };
        let operand = self.atom(value, span);
        let call = Call::new(Callee::Method("as integer".to_owned()), token, Some(site), vec![operand]);
        let wide = self.build.step(Op::Call(call), Ty::OPAQUE, span);
        self.plain(quote!(__psi::narrowed(#wide, #name::MIN as i128, #name::MAX as i128) as #name), span).into()
    }

    /// The operands of a call, in which data stays in place unless they are all to be `lifted`.
    pub(super) fn arguments(&mut self, values: Vec<Value>, lifted: bool, span: Span) -> Arguments {
        let mut arguments = Arguments::default();
        for (k, value) in values.into_iter().enumerate() {
            let atom = match (self.as_callback(&value, span), value) {
                (Some(callback), _) => {
                    arguments.callbacks.push(k);
                    callback
                }
                (_, Value::Borrow(place)) => {
                    let now = self.hidden(Value::Place(place.clone()), span);
                    self.may_assign(&place, span);
                    arguments.changed.push((k, place));
                    now
                }
                (_, value) => match self.resolved(value) {
                    Value::Data(data, shape) if !lifted && !shape.as_ref().is_some_and(Shape::is_scalar) => {
                        Atom::Var(data)
                    }
                    Value::Sequence(slice) if !lifted => self.passed(slice, span),
                    Value::Vector(vector) if !lifted => {
                        let slice = self.vector_slice(&vector, span);
                        self.passed(slice, span)
                    }
                    value => self.stored(value, span),
                },
            };
            arguments.atoms.push(atom);
        }
        arguments
    }

    /// Makes a call whose value has the type `ty`, and stores what it changes.
    pub(super) fn make_call(
        &mut self,
        mut call: Call,
        arguments: Arguments,
        ty: Ty,
        is_pure: bool,
        span: Span,
    ) -> Value {
        let Arguments { atoms, changed, callbacks } = arguments;
        if atoms.iter().any(|argument| self.is_error(argument.ty())) {
            return Value::Error;
        }
        (call.changed, call.callbacks) = (changed.iter().map(|(k, _)| *k).collect(), callbacks);
        if changed.is_empty() {
            let op = Op::Call(call);
            return if is_pure { self.build.step(op, ty, span).into() } else { self.build.fresh(op, ty, span).into() };
        }
        let fields = [ty].into_iter().chain(call.changed.iter().map(|&k| atoms[k].ty())).collect();
        let all = self.build.types.add(Kind::Tuple { fields, complete: true });
        let all = Value::from(self.build.fresh(Op::Call(call), all, span));
        // A receiver comes last, and is stored first. If the method has left it alone, an argument may be a part of it.
        for (k, (_, place)) in changed.iter().enumerate().rev() {
            let value = self.field(all.clone(), &(k + 1).into(), span);
            let value = self.stored(value, span);
            self.build.store(place, value, span);
        }
        self.field(all, &0.into(), span)
    }

    /// A call to the function that has this `name` for the types at `site`.
    pub(super) fn dispatch(
        &mut self,
        name: String,
        token: impl ToTokens,
        site: Site,
        values: Vec<Value>,
        receiver: Receiver,
    ) -> Value {
        let (span, ty) = (token.span(), self.open_type());
        // The companions of primitive types serve several of them, and so take no data in place.
        let is_of_primitives = name.ends_with("::from")
            || name.starts_with("special::")
            || name.strip_prefix("::").and_then(RealMethod::named).is_some()
            || crate::methods::compares(&name);
        let arguments = self.arguments(values, is_of_primitives, span);
        let call = Call { receiver, ..Call::new(Callee::Method(name), token, Some(site), arguments.atoms.clone()) };
        // Its result's type may pick the function, so the same text on the same operands need not be a repeat.
        self.make_call(call, arguments, ty, false, span)
    }

    /// A method that is not one of sequences or of `Option`s, on a receiver that has not been read yet.
    pub(super) fn general_method(&mut self, call: &ExprMethodCall, site: Site, unread: Value) -> Value {
        let (method, span) = (&call.method, call.method.span());
        let name = syn::ext::IdentExt::unraw(method).to_string();
        let (receiver, place) = match unread {
            Value::Place(place) | Value::Borrow(place) => (self.build.load(&place, span).into(), Some(place)),
            receiver @ Value::Path(..) => (self.resolved(receiver), None),
            receiver => (receiver, None),
        };
        let values: Vec<_> = call.args.iter().map(|argument| self.expr(argument)).collect();
        if name == "into" && values.is_empty() {
            return self.dispatch("From::from".to_owned(), method, site, vec![receiver], Receiver::Fixed);
        }
        if name == "try_into" && values.is_empty() {
            return self.dispatch("TryInto::try_into".to_owned(), method, site, vec![receiver], Receiver::Fixed);
        }
        if let Some(name) = self.method_of_special(method).filter(|_| values.is_empty()) {
            return self.dispatch(name, method, site, vec![receiver], Receiver::Fixed);
        }
        if Method::named(&name).is_some() || RealMethod::named(&name).is_some() {
            let value = self.overloaded_method(method, site, &receiver, &values);
            return value.unwrap_or_else(|| self.number_method(method, receiver, values));
        }
        if let Some(whole) = place.clone().filter(|_| self.signature.module.survey.is_accessor(method)) {
            return self.accessed(call, site, whole, values);
        }
        let (kind, place) = match place {
            _ if name == "len" || name == "is_empty" => (Receiver::Fixed, None),
            Some(place) if place.cell.index >= self.frozen => (Receiver::Place, Some(Value::Borrow(place))),
            None if matches!(receiver, Value::Atom(_)) && is_temporary(&call.receiver) => (Receiver::Temporary, None),
            _ => (Receiver::Fixed, None),
        };
        self.lending(values, span, |this, values| {
            let operands = [receiver].into_iter().chain(values).chain(place).collect();
            this.dispatch(format!(".{name}"), method, site, operands, kind)
        })
    }

    /// The `&mut` that an [accessor](crate::accessor) gives to a part of `whole`.
    fn accessed(&mut self, call: &ExprMethodCall, site: Site, whole: Place, values: Vec<Value>) -> Value {
        let (name, span) = (syn::ext::IdentExt::unraw(&call.method), call.method.span());
        if !self.may_assign(&whole, span) {
            return Value::Error;
        }
        let (arguments, ty) = (self.arguments(values, true, span).atoms, self.open_type());
        let callee = Callee::Method(format!(".{name}{}", crate::accessor::MARK));
        let call = Call { receiver: Receiver::Place, ..Call::new(callee, &call.method, Some(site), arguments) };
        Value::Borrow(self.build.accessed(call, whole, ty, span))
    }

    /// A method that numbers have, on a value that may be of a user's type. `None` if it is known not to be.
    fn overloaded_method(&mut self, method: &Ident, site: Site, receiver: &Value, values: &[Value]) -> Option<Value> {
        let (name, span) = (method.to_string(), method.span());
        let known = Method::named(&name);
        if !self.is_open(receiver) || matches!(known, Some(Method::Integer | Method::IntegerTest)) && name != "pow" {
            return None;
        }
        let operands: Vec<_> =
            [receiver].into_iter().chain(values).map(|value| self.atom(value.clone(), span)).collect();
        if name == "pow" && operands.last().is_some_and(|exponent| self.is_kind(exponent, &Kind::Integer)) {
            return None;
        }
        let ty = self.open_type();
        let call = Call::new(Callee::Method(format!(".{name}")), method, Some(site), operands.clone());
        let op = match (known, name.as_str()) {
            (Some(Method::Real(name) | Method::Shared(name)), _) => {
                Op::Overloaded(Box::new(Op::Method(name, operands)), call)
            }
            (_, "powi") => Op::Overloaded(Box::new(Op::Method("powi", operands)), call),
            _ => Op::Call(call),
        };
        Some(self.build.step(op, ty, span).into())
    }

    /// An error or a marker.
    pub(super) fn erased(&mut self, span: Span) -> Value {
        self.may_generalise();
        let ty = self.open_type();
        self.build.fresh(Op::Erased, ty, span).into()
    }

    /// The value of native `code`, as if it were a `const`. It has the type of its `site`.
    pub(super) fn constant_at(&mut self, site: Site, code: impl ToTokens, span: Span) -> Value {
        let result = site.variable("result");
        let code = Code::new(crate::model::among(&self.names.items, quote!(&#result.of(#code))));
        self.constant_sites.push(site);
        Value::Data(self.build.fresh(Op::Item(code), Ty::ITEM, span), None)
    }
}
