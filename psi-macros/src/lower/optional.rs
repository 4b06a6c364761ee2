//! `Option` and `Result`. An error only says that there is no value, so both become an `Option`, and the code that
//! makes an error is not run.

use super::Lowerer;
use super::expr::{bare, span_of};
use super::value::Value;
use crate::methods::find;
use crate::model::{Atom, Op, Step};
use crate::signature::{Argument, mentions};
use crate::survey::type_name;
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::{format_ident, quote};
use syn::{Expr, ExprMethodCall, ExprTry, Path};

/// The methods that only an `Option` or a `Result` has.
const OWN: &str = "is_some is_none is_ok is_err is_some_and is_ok_and is_none_or unwrap expect unwrap_or unwrap_or_else \
    unwrap_or_default map_or map_or_else and_then or_else ok ok_or ok_or_else map_err";

/// Those that arrays, iterators or a user's types have too.
const SHARED: &str = "map filter copied cloned as_ref or and";

/// `Some`, `None`, `Ok` or `Err`, if the path names it.
pub(super) fn variant(path: &Path) -> Option<&'static str> {
    let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
    let name = find("Some None Ok Err", &names.next()?)?;
    names.next().is_none_or(|owner| owner == "Option" || owner == "Result").then_some(name)
}

pub(super) fn are_named(output: &syn::Type, block: &syn::Block) -> bool {
    let names = ["Option", "Result", "Some", "None", "Ok", "Err"].map(|name| format_ident!("{name}"));
    names.iter().any(|name| mentions(output, name) || mentions(block, name))
}

impl Lowerer<'_> {
    /// `Some(value)`, or `None`.
    pub(super) fn optional(&mut self, value: Option<Atom>, span: Span) -> Value {
        self.may_generalise();
        let inner = value.as_ref().map_or_else(|| self.open_type(), Atom::ty);
        let ty = self.build.types.add(Kind::Option(inner));
        self.build.fresh(Op::Optional(value), ty, span).into()
    }

    /// The value as an `Option`, and the type of what it holds.
    fn as_optional(&mut self, value: Value, span: Span) -> (Atom, Ty) {
        self.may_generalise();
        let inner = self.open_type();
        let ty = self.build.types.add(Kind::Option(inner));
        (self.typed(value, ty, span), inner)
    }

    pub(super) fn is_present(&mut self, value: Value, span: Span) -> Atom {
        let (option, _) = self.as_optional(value, span);
        self.variant_test(quote!(::core::option::Option::is_some(&#option)), span)
    }

    /// What the value holds, where it is known to hold something.
    pub(super) fn payload(&mut self, value: Value, span: Span) -> Value {
        match value {
            Value::Error => return value,
            Value::Borrow(mut place) => {
                place.ty = self.as_optional(Value::Place(place.clone()), span).1;
                place.ty = self.build.types.class(place.ty);
                place.steps.push(Step::Payload);
                return Value::Borrow(place);
            }
            _ => {}
        }
        let (option, inner) = self.as_optional(value, span);
        self.build.step(Op::Payload(option), inner, span).into()
    }

    /// `present` of what an `Option` holds, or else `absent`.
    pub(super) fn either(
        &mut self,
        option: Value,
        span: Span,
        mut present: impl FnMut(&mut Self, Value) -> Value,
        mut absent: impl FnMut(&mut Self) -> Value,
    ) -> Value {
        if matches!(option, Value::Error) {
            return option;
        }
        let option = Value::from(self.as_optional(option, span).0);
        let is_present = self.is_present(option.clone(), span);
        self.branch(is_present, span, |this, holds| match holds {
            true => {
                let value = this.payload(option.clone(), span);
                present(this, value)
            }
            false => absent(this),
        })
    }

    /// An expression whose value is used as an `Option`, which says what a method such as `map` is called on.
    fn optional_operand(&mut self, expr: &Expr) -> Value {
        match bare(expr) {
            Expr::MethodCall(call) => self.method_call(call, self.site(expr), true),
            _ => self.access(expr),
        }
    }

    /// The value of an expression that these patterns test.
    pub(super) fn scrutinee<'p>(&mut self, expr: &Expr, mut patterns: impl Iterator<Item = &'p syn::Pat>) -> Value {
        let is_optional = patterns
            .any(|pattern| super::pattern_test::fields_of(pattern).is_some_and(|(path, _)| variant(path).is_some()));
        let value = if is_optional { self.optional_operand(expr) } else { self.access(expr) };
        let is_place = matches!(super::bare(expr), Expr::Index(_) | Expr::Unary(_));
        match self.read(value, span_of(expr)) {
            // A pattern copies the elements of `v[..]`, and borrows only those of `&mut v[..]`.
            Value::Sequence(slice) if is_place => super::iter::shared(slice),
            value => value,
        }
    }

    pub(super) fn question_mark(&mut self, attempt: &ExprTry) -> Value {
        let (option, span) = (self.optional_operand(&attempt.expr), attempt.question_token.span);
        self.either(
            option,
            span,
            |_, value| value,
            |this| {
                let none = this.optional(None, span);
                this.exit(this.returns[this.returns.len() - 1], none, span)
            },
        )
    }

    /// Calls a closure that may or may not take the error.
    fn invoke_without_value(&mut self, function: &Value, span: Span) -> Value {
        let count = if let Value::Closure(closure) = function { closure.syntax.inputs.len() } else { 0 };
        let arguments = (0..count).map(|_| self.erased(span)).collect();
        self.invoke(function, arguments, span)
    }

    /// The value of a method of `Option`s, or of one that makes an `Option` of a `bool`. For any other method it
    /// gives back the receiver, unread.
    pub(super) fn optional_method_call(
        &mut self,
        call: &ExprMethodCall,
        is_optional: bool,
    ) -> Result<Value, Box<Value>> {
        let (name, span) = (call.method.to_string(), call.method.span());
        let (is_own, is_shared) = (find(OWN, &name).is_some(), find(SHARED, &name).is_some());
        let receiver = if is_own && !self.signature.module.survey.has_method(&call.method)
            || (is_own || is_shared) && is_optional
        {
            self.optional_operand(&call.receiver)
        } else {
            self.access(&call.receiver)
        };
        if name == "then" || name == "then_some" {
            return self.then(receiver, call);
        }
        let is_known = match &receiver {
            Value::Atom(atom) => matches!(self.build.kind(atom), Kind::Option(_)),
            Value::Place(place) | Value::Borrow(place) => matches!(self.build.types.kind(place.ty), Kind::Option(_)),
            Value::Data(_, Some(crate::shape::Shape::Named(named))) => named.optional().is_some(),
            _ => false,
        };
        let is_call = matches!(bare(&call.receiver), Expr::Call(_) | Expr::MethodCall(_));
        let is_field = self.is_optional_field(&call.receiver);
        let is_likely = self.is_open(&receiver) && (is_optional || is_field || is_call && self.names_optionals);
        // Where the module has a method of this name too, only the compiler can tell which is meant.
        let is_contested = self.is_open(&receiver) && self.signature.module.survey.has_method(&call.method);
        if !(is_own && !(is_contested && self.may_generalise()) || is_shared && (is_known || is_likely)) {
            return Err(Box::new(receiver));
        }
        let option =
            if matches!(receiver, Value::Error) { receiver } else { self.as_optional(receiver, span).0.into() };
        if find("expect ok_or ok_or_else map_err", &name).is_some() {
            call.args.iter().for_each(|message| self.skip(message));
            return Ok(if name == "expect" { self.optional_method("unwrap", option, &[], span) } else { option });
        }
        let arguments: Vec<_> = call.args.iter().map(|argument| self.expr(argument)).collect();
        Ok(self.optional_method(&name, option, &arguments, span))
    }

    /// Whether this is a field that the module declares as an `Option`.
    fn is_optional_field(&self, expr: &Expr) -> bool {
        let Expr::Field(syn::ExprField { base, member: syn::Member::Named(name), .. }) = bare(expr) else {
            return false;
        };
        let is_base = |argument: &&Argument| matches!((&argument.pattern, bare(base)), (syn::Pat::Ident(bound), Expr::Path(used)) if used.path.is_ident(&bound.ident));
        let owner = self.signature.arguments.iter().find(is_base).and_then(|argument| type_name(&argument.ty));
        self.signature.module.survey.is_optional_field(owner, name)
    }

    fn then(&mut self, condition: Value, call: &ExprMethodCall) -> Result<Value, Box<Value>> {
        let (Some(argument), span) = (call.args.first(), call.method.span()) else { return Err(Box::new(condition)) };
        let ty = self.build.types.add(Kind::Bool);
        let (condition, argument) = (self.typed(condition, ty, span_of(&call.receiver)), self.expr(argument));
        Ok(self.branch(condition, span, |this, holds| {
            let value = holds.then(|| {
                let value =
                    if call.method == "then" { this.invoke(&argument, Vec::new(), span) } else { argument.clone() };
                this.hidden(value, span)
            });
            this.optional(value, span)
        }))
    }

    fn optional_method(&mut self, name: &str, option: Value, arguments: &[Value], span: Span) -> Value {
        let apply = |function: &Value| {
            let function = function.clone();
            move |this: &mut Self, value| this.invoke(&function, vec![value], span)
        };
        let (same, none) = (|_: &mut Self, value| value, |this: &mut Self| this.optional(None, span));
        let known = |holds: bool| move |this: &mut Self| this.plain_test(quote!(#holds), span).into();
        match (name, arguments) {
            _ if matches!(option, Value::Error) => option,
            ("ok" | "copied" | "cloned" | "as_ref", []) => option,
            ("is_some" | "is_ok", []) => self.is_present(option, span).into(),
            ("is_none" | "is_err", []) => {
                let is_present = self.is_present(option, span);
                self.not(is_present.into(), span).into()
            }
            ("is_some_and" | "is_ok_and", [test]) => self.either(option, span, apply(test), known(false)),
            ("is_none_or", [test]) => self.either(option, span, apply(test), known(true)),
            ("unwrap", []) => self.either(option, span, same, |this| this.undefined(span)),
            ("unwrap_or", [other]) => self.either(option, span, same, |_| other.clone()),
            ("unwrap_or_else", [other]) => {
                self.either(option, span, same, |this| this.invoke_without_value(other, span))
            }
            ("unwrap_or_default", []) => {
                // Only a number's default is known.
                let (option, inner) = self.as_optional(option, span);
                self.build.types.close(inner, Ty::REAL);
                if self.build.types.holds_opaque(inner) {
                    return self.refuse_at(span, "only the default of a number is known; write `unwrap_or`");
                }
                self.either(option.into(), span, same, |this| this.build.fresh(Op::Zero, inner, span).into())
            }
            ("map_or", [other, function]) => self.either(option, span, apply(function), |_| other.clone()),
            ("map_or_else", [other, function]) => {
                self.either(option, span, apply(function), |this| this.invoke_without_value(other, span))
            }
            ("and_then", [function]) => self.either(option, span, apply(function), none),
            ("and", [other]) => self.either(option, span, |_, _| other.clone(), none),
            ("or", [other]) => self.either(option.clone(), span, |_, _| option.clone(), |_| other.clone()),
            ("or_else", [other]) => {
                self.either(option.clone(), span, |_, _| option.clone(), |this| this.invoke_without_value(other, span))
            }
            ("map", [function]) => {
                let mapped = |this: &mut Self, value| {
                    let value = this.invoke(function, vec![value], span);
                    let value = this.hidden(value, span);
                    this.optional(Some(value), span)
                };
                self.either(option, span, mapped, none)
            }
            ("filter", [test]) => {
                let filtered = |this: &mut Self, value| {
                    let (keeps, ty) = (this.invoke(test, vec![value], span), this.build.types.add(Kind::Bool));
                    let keeps = this.typed(keeps, ty, span);
                    this.branch(
                        keeps,
                        span,
                        |this, holds| if holds { option.clone() } else { this.optional(None, span) },
                    )
                };
                self.either(option.clone(), span, filtered, none)
            }
            _ => self.mistyped(span),
        }
    }
}
