//! Calls: of closures, of functions and of the methods of numbers.

use super::Lowerer;
use super::expr::{bare, span_of};
use super::names::Names;
use super::value::Value;
use crate::methods::{self, Method, RealMethod};
use crate::model::{Atom, Call, Callee, Code, Comparison, Op, Operator, Receiver, among};
use crate::shape::{self, Shape};
use crate::signature::{self, Reporting};
use crate::sites::Site;
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall, ExprPath, GenericArgument, Ident, ReturnType};

pub(super) struct Closure {
    pub(super) syntax: ExprClosure,
    names: Names,
    /// For each place in the arguments and the result, an integer of the type that an earlier call had there, or
    /// an item that may be one.
    integers: RefCell<HashMap<Vec<usize>, Value>>,
}

/// Deeper than any function nests closures, unless one is passed to itself, which Rust rejects.
const MAX_INLINING: usize = 32;

impl Lowerer<'_> {
    pub(super) fn closure(&mut self, syntax: &ExprClosure) -> Value {
        let mut names = self.names.clone();
        if syntax.capture.is_some() {
            // A `move` closure keeps the values that the variables have now.
            for binding in names.bindings.iter_mut().filter(|binding| signature::mentions(&syntax.body, &binding.name))
            {
                if let Some(Value::Place(place)) = &mut binding.value {
                    let now = self.build.load(place, binding.name.span());
                    *place = self.build.cell(now, binding.name.span());
                } else if let Some(vector @ Value::Vector(_)) = &mut binding.value {
                    *vector = self.read(vector.clone(), binding.name.span());
                }
            }
        }
        Value::Closure(Rc::new(Closure { syntax: syntax.clone(), names, integers: RefCell::default() }))
    }

    /// Runs `body`, which may not assign to any variable declared so far.
    pub(super) fn frozen(&mut self, body: impl FnOnce(&mut Self) -> Value) -> Value {
        let before = std::mem::replace(&mut self.frozen, self.build.next_variable());
        let value = body(self);
        self.frozen = before;
        value
    }

    fn inline(&mut self, closure: &Closure, arguments: Vec<Value>, span: Span) -> Value {
        let Closure { syntax, names, .. } = closure;
        if syntax.inputs.len() != arguments.len() || self.returns.len() > MAX_INLINING {
            return self.mistyped(span);
        }
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.pinned(argument, span)).collect();
        self.tie(closure, vec![0], &Value::Tuple(arguments.clone()), span);
        let caller = (std::mem::replace(&mut self.names, names.clone()), std::mem::take(&mut self.targets));
        let mut value = self.returning(syntax.inputs_begin.span, |this| {
            syntax.inputs.iter().zip(arguments).for_each(|(pattern, argument)| this.bind(pattern, argument));
            this.expr(&syntax.body)
        });
        if let ReturnType::Type(_, ty) = &syntax.output {
            value = self.ascribe(value, ty);
        }
        (self.names, self.targets) = caller;
        let value = self.pinned(value, span);
        self.tie(closure, vec![1], &value, span);
        value
    }

    /// Gives the integers in `value` the Rust types that they have in the closure's other calls. Each call is a
    /// copy of the body, in which the compiler would otherwise infer them afresh, and might fall back to `i32`.
    fn tie(&mut self, closure: &Closure, place: Vec<usize>, value: &Value, span: Span) {
        let earlier = closure.integers.borrow().get(&place).cloned();
        match value {
            Value::Tuple(fields) => {
                for (k, field) in fields.iter().enumerate() {
                    self.tie(closure, [&place[..], &[k]].concat(), field, span);
                }
                return;
            }
            Value::Atom(atom) if *self.build.kind(atom) == Kind::Integer => {}
            Value::Data(_, Some(Shape::Integer(_))) => {}
            Value::Path(..) | Value::Data(_, None) if matches!(earlier, Some(Value::Atom(_))) => {}
            Value::Path(..) => return drop(closure.integers.borrow_mut().insert(place, value.clone())),
            _ => return,
        }
        let (exemplar, item) = match earlier {
            Some(Value::Atom(exemplar)) => (exemplar, None),
            item => (Atom::Var(self.build.global(Op::Zero, Ty::INTEGER, span)), item),
        };
        for integer in item.into_iter().chain([value.clone()]) {
            let integer = self.typed(integer, Ty::INTEGER, span);
            self.plain(quote!(__psi::like(#exemplar, #integer)), span);
        }
        closure.integers.borrow_mut().insert(place, exemplar.into());
    }

    pub(super) fn call(&mut self, call: &ExprCall, site: Option<Site>) -> Value {
        let (callee, span) = (self.expr(&call.func), span_of(&call.func));
        if let Value::Path(path, _) = &callee
            && let Some(value) = self.construction(path, call, site)
        {
            return value;
        }
        let arguments = call.args.iter().map(|argument| self.expr(argument)).collect();
        let borrowed: Vec<_> = call.args.iter().map(|argument| matches!(bare(argument), Expr::Reference(_))).collect();
        match callee {
            Value::Path(path, items) => self.call_path(&path, items, arguments, &borrowed, site),
            callee => self.invoke(&callee, arguments, span),
        }
    }

    /// Calls a closure, or a function that is named as a value.
    pub(super) fn invoke(&mut self, callee: &Value, arguments: Vec<Value>, span: Span) -> Value {
        match callee {
            Value::Closure(closure) if closure.syntax.capture.is_some() => {
                self.frozen(|this| this.inline(closure, arguments, span))
            }
            Value::Closure(closure) => self.inline(closure, arguments, span),
            Value::Path(path, items) => self.call_path(path, items.clone(), arguments, &[], None),
            Value::Function(function, output) => self.call_callback(*function, output, arguments, span),
            Value::Error => Value::Error,
            _ => self.refuse_at(span, "`#[inclusion]` cannot see which function this is; call it by its name"),
        }
    }

    fn call_path(
        &mut self,
        path: &ExprPath,
        items: Vec<Code>,
        mut arguments: Vec<Value>,
        borrowed: &[bool],
        site: Option<Site>,
    ) -> Value {
        if let Some(vector) = self.construct_vector(path, &arguments) {
            return vector;
        }
        let segments: Vec<_> = path.path.segments.iter().collect();
        let Some((last, owner)) = segments.split_last() else { return Value::Error };
        let (name, span) = (&last.ident, last.ident.span());
        let text = owner.iter().map(|segment| format!("{}::", segment.ident)).collect::<String>() + &name.to_string();
        let of_type = match &path.qself {
            // A trait's method need not do what the type's own does.
            Some(qself) => Shape::parse(&qself.ty)
                .ok()
                .filter(|ty| !ty.is_float() || owner.last().is_none_or(|owner| owner.ident == "From")),
            None => shape::primitive(owner.iter().copied())
                .and_then(|ty| Shape::parse(&syn::parse_quote!(#ty)).ok())
                .filter(Shape::is_scalar),
        };
        let of_heap =
            |owner: &&syn::PathSegment| methods::find(methods::COLLECTIONS, &owner.ident.to_string()).is_some();
        if let Some(owner) = owner
            .last()
            .filter(|owner| of_heap(owner) && site.is_some() && self.signature.reporting == Reporting::WhenNeeded)
        {
            return self.refuse(
                &owner.ident,
                format!("a `{}` cannot be enclosed; use arrays, tuples and structs", owner.ident),
            );
        }
        if of_type.as_ref().is_some_and(Shape::is_float)
            && methods::find(methods::TESTS, &name.to_string()).is_some()
            && !arguments.is_empty()
        {
            return self.test_of_float(&name.to_string(), arguments.remove(0), span).into();
        }
        let is_built_in = RealMethod::named(&name.to_string()).is_some() || methods::is_refused(&name.to_string());
        if matches!(of_type, Some(Shape::Single)) {
            self.may_generalise();
        }
        match &of_type {
            Some(Shape::Real | Shape::Single) if name == "from" && arguments.len() == 1 => {
                return self.cast_to_real(arguments.remove(0), "::from", path, site);
            }
            Some(Shape::Real | Shape::Single) if !is_built_in && self.may_generalise() => {}
            Some(Shape::Real | Shape::Single) if arguments.is_empty() || name == "from_bits" => {
                return self.refuse(name, methods::refusal(&name.to_string()));
            }
            Some(Shape::Real | Shape::Single) => {
                let receiver = self.typed(arguments.remove(0), Ty::REAL, span);
                return self.number_method(name, receiver.into(), arguments);
            }
            _ if ["core::array::from_fn", "std::array::from_fn", "array::from_fn"].contains(&text.as_str()) => {
                return arguments.first().map_or(Value::Error, |element| self.array_from_fn(last, element));
            }
            _ if ["core::iter::zip", "std::iter::zip", "iter::zip"].contains(&text.as_str())
                && arguments.len() == 2 =>
            {
                let first = self.sequence_method(&Ident::new("into_iter", span), &arguments[0], &[]);
                return first
                    .and_then(|first| self.sequence_method(name, &first, &arguments[1..]))
                    .unwrap_or(Value::Error);
            }
            _ if text.ends_with("mem::swap")
                && let [Value::Borrow(a), Value::Borrow(b)] = &arguments[..] =>
            {
                let is_of_core = among(&items, quote!({ let _ = __psi::like(::core::mem::swap::<u8>, #path); }));
                self.build.step(Op::Plain(Code::new(is_of_core)), Ty::UNIT, span);
                return self.swap_places(a, b, span);
            }
            _ if self.signature.name == text && self.names.items.is_empty() && !self.signature.is_associated => {
                return self
                    .refuse(name, "recursion cannot be enclosed, since a box may never end it; write a `for` loop");
            }
            _ => {}
        }
        let is_module = |segment: &&syn::PathSegment| !segment.ident.to_string().starts_with(char::is_uppercase);
        let free = of_type.is_none() && path.qself.is_none() && owner.iter().all(is_module);
        let plain = self
            .earlier
            .plain_calls
            .iter()
            .find(|(called, _)| *called == Code::new(path))
            .map(|(_, kind)| kind.clone());
        let is_of_integer = matches!(of_type, Some(Shape::Integer(_))) || plain == Some(Kind::Integer);
        if let Some(site) = site.filter(|_| !free && !is_of_integer && plain.is_none()) {
            let of_trait = owner.last().filter(|of_trait| path.qself.is_some() || of_trait.ident == "From");
            let key = crate::sites::qualified_name(of_trait.copied(), name);
            // A receiver that is written `&mut` is handed over as a method's is.
            let Some(Value::Borrow(place)) = arguments.first().cloned() else {
                return self.dispatch(key, path, site, arguments, Receiver::Fixed);
            };
            arguments[0] = self.build.load(&place, span).into();
            arguments.push(Value::Borrow(place));
            return self.dispatch(key, path, site, arguments, Receiver::Place);
        }
        let names = self.names_among(&mut arguments);
        let arguments = self.arguments(arguments, false, span);
        let ty = match plain {
            _ if is_of_integer => Ty::INTEGER,
            Some(Kind::Bool) => self.build.types.add(Kind::Bool),
            _ => self.open_type(),
        };
        let takes_integers =
            !arguments.atoms.is_empty() && arguments.atoms.iter().all(|argument| argument.ty() == Ty::INTEGER);
        self.of_integers.extend((takes_integers && self.signature.reporting == Reporting::AtOnce).then_some(ty));
        // A call without reals may be to any function, which need not give the same value twice.
        let is_pure =
            site.is_none() && arguments.atoms.iter().any(|argument| self.build.types.holds(argument.ty(), &Kind::Real));
        let mut call = Call { items, free, names, ..Call::new(Callee::Path, path, site, arguments.atoms.clone()) };
        call.arguments.iter_mut().zip(borrowed).for_each(|((_, written), borrowed)| *written = *borrowed);
        self.make_call(call, arguments, ty, is_pure, span)
    }

    /// `is_optional` says that the call's value is used as an `Option`.
    pub(super) fn method_call(&mut self, call: &ExprMethodCall, site: Option<Site>, is_optional: bool) -> Value {
        if let Some(integer) = self.limited_cast(call) {
            return integer;
        }
        let (name, span) = (call.method.to_string(), call.method.span());
        let unread = match self.optional_method_call(call, is_optional) {
            Ok(value) => return value,
            Err(receiver) => receiver,
        };
        if methods::find(methods::TESTS, &name).is_some() {
            return self.test_of_float(&name, unread, span).into();
        }
        let is_search = self.is_search(call, &unread, is_optional);
        if let Some(site) = site.filter(|_| !is_search && self.may_be_users_method(&name, &unread)) {
            return self.general_method(call, site, unread);
        }
        if let Some(value) = self.vector_method(call, &unread) {
            return value;
        }
        let receiver = match unread {
            Value::Vector(vector) => self.vector_receiver(vector, &name, span),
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
    fn test_of_float(&mut self, name: &str, value: Value, span: Span) -> Atom {
        let x = self.typed(value, Ty::REAL, span);
        let ty = self.build.types.add(Kind::Bool);
        let is_defined = self.build.step(Op::IsDefined(x.clone()), ty, span);
        self.branch(is_defined, span, |this, holds| match holds {
            true => Value::UNIT,
            false => {
                this.build.fresh(Op::GiveUp, Ty::UNIT, span);
                this.undefined(span)
            }
        });
        let (zero, largest) = (Atom::Real(0.0, 0.0, None), Atom::Real(f64::MAX, f64::MAX, None));
        let mut apply = |method, operands| self.build.step(Op::Method(method, operands), Ty::REAL, span);
        let (comparison, a, b) = match name {
            // A real equals itself, which its enclosure does not show. But only a NaN has a sign that fails to be a number.
            "is_nan" => {
                let sign = apply("signum", vec![x]);
                let is_number = self.compare(Comparison::AtMost, sign.into(), largest.into(), span);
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

    /// Whether a method is left to the compiler, rather than known by its name.
    fn may_be_users_method(&self, name: &str, receiver: &Value) -> bool {
        let is_item = matches!(receiver, Value::Path(..) | Value::Data(_, None));
        match name {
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

    fn array_from_fn(&mut self, name: &syn::PathSegment, element: &Value) -> Value {
        let (span, ty) = (name.span(), self.open_type());
        if !name.arguments.is_none() {
            return self.refuse(&name.arguments, "give the array's type in a `let` instead");
        }
        self.open_length = true;
        let zeros = self.new_array(Op::Zero, ty, span);
        self.fill(zeros, span, |this, index| this.invoke(element, vec![index.into()], span))
    }
}
