//! Calls: of closures and of functions.

use super::Lowerer;
use super::expr::{bare, span_of};
use super::names::Names;
use super::value::Value;
use crate::kept::KEPT_FUNCTION;
use crate::methods::{self, RealMethod};
use crate::model::{Atom, Call, Callee, Code, Op, Receiver, among};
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
use syn::{Expr, ExprCall, ExprClosure, ExprPath, Ident, ReturnType};

pub(super) struct Closure {
    pub(super) syntax: ExprClosure,
    names: Names,
    /// For each place in the arguments and the result, an integer of the type that an earlier call had there, or
    /// an item that may be one.
    integers: RefCell<HashMap<Vec<usize>, Value>>,
}

/// Deeper than any function nests closures, unless one is passed to itself, which Rust rejects.
const MAX_INLINING: usize = 32;

/// Whether a generic argument is spelled as a struct or an enum is.
fn names_a_type(function: &syn::PathSegment) -> bool {
    matches!(&function.arguments, syn::PathArguments::AngleBracketed(list) if list.args.iter().any(shape::is_named_type))
}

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
            Value::Path(path, items) => self
                .lending(arguments, span, |this, arguments| this.call_path(&path, items, arguments, &borrowed, site)),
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
            Value::Path(path, items) => self
                .lending(arguments, span, |this, arguments| this.call_path(path, items.clone(), arguments, &[], None)),
            Value::Function(function, inputs, output) => {
                self.call_callback(*function, (inputs, output), arguments, span)
            }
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
        if let Some(value) = self.libm_call(path, &items, &arguments) {
            return value;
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
            _ if text.ends_with("mem::replace")
                && let [Value::Borrow(place), value] = &arguments[..] =>
            {
                let is_of_core = among(&items, quote!({ let _ = __psi::like(::core::mem::replace::<u8>, #path); }));
                self.build.step(Op::Plain(Code::new(is_of_core)), Ty::UNIT, span);
                let before = self.build.load(place, span);
                self.set(Value::Place(place.clone()), value.clone(), span);
                return before.into();
            }
            _ => {}
        }
        let is_module = |segment: &&syn::PathSegment| {
            !segment.ident.to_string().starts_with(char::is_uppercase)
                || self.signature.module.survey.has_module(&segment.ident)
        };
        let free = of_type.is_none() && path.qself.is_none() && owner.last().is_none_or(is_module);
        let is_recursive = self.signature.name == text && self.names.items.is_empty() && !self.signature.is_associated;
        let is_keyed =
            is_recursive && self.signature.kept.is_some() || self.signature.module.survey.stays_generic(name);
        if free
            && is_keyed
            && self.may_generalise()
            && let Some(site) = site
        {
            let call = |this: &mut Self| {
                this.dispatch(KEPT_FUNCTION.to_owned(), path, site, arguments.clone(), Receiver::Fixed)
            };
            return if is_recursive { self.recursion(span, call) } else { call(self) };
        }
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
        // The constructor of a struct, or a call that names a type, shows that not every value is a number.
        if shape::is_camel_case(name) && name.to_string().len() > 1 || names_a_type(last) {
            self.prefer_general_typing();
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
        if is_recursive {
            let mut parts = Some((call, arguments));
            return self.recursion(span, |this| {
                parts
                    .take()
                    .map_or(Value::Error, |(call, arguments)| this.make_call(call, arguments, ty, is_pure, span))
            });
        }
        self.make_call(call, arguments, ty, is_pure, span)
    }

    /// Makes a `call` of the function itself. A box may never decide the condition that ends it, so beyond some depth
    /// its points are given up.
    fn recursion(&mut self, span: Span, mut call: impl FnMut(&mut Self) -> Value) -> Value {
        self.recursion.get_or_insert(span);
        let may_recurse = self.plain_test(quote!(__psi::may_recurse(__path)), span);
        self.branch(may_recurse, span, |this, holds| match holds {
            true => call(this),
            false => this.given_up(span),
        })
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
