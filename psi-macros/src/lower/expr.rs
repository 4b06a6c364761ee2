//! Expressions: what each kind is lowered by, and the simple ones.

use super::value::{Range, Value, reborrowed};
use super::vector::Holder;
use super::{Lowerer, iter, names};
use crate::checked_copy;
use crate::literal;
use crate::model::{Atom, Cast, Code, Op, Single, among};
use crate::shape::Shape;
use crate::sites::Site;
use crate::syntax::{generics, tables};
use crate::types::{Kind, Ty};
use proc_macro2::Span;
use quote::quote;
use std::rc::Rc;
use syn::spanned::Spanned;
use syn::{Expr, ExprCast, ExprPath, Lit, RangeLimits, UnOp};

/// The expression inside any parentheses, and inside the invisible group around an `$expr`.
pub(crate) fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(paren) => bare(&paren.expr),
        Expr::Group(group) => bare(&group.expr),
        _ => expr,
    }
}

/// A token of the expression, found without printing all of it as `Spanned` does.
pub(crate) fn span_of(expr: &Expr) -> Span {
    match bare(expr) {
        Expr::Binary(binary) => binary.op.span(),
        Expr::MethodCall(call) => call.method.span(),
        Expr::If(branch) => branch.if_token.span,
        other => other.span(),
    }
}

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Value {
        let value = self.access(expr);
        self.read(value, span_of(expr))
    }

    pub(super) fn operand(&mut self, expr: &Expr) -> Atom {
        let value = self.expr(expr);
        self.atom(value, span_of(expr))
    }

    pub(super) fn kept(&mut self, expr: &Expr) -> Atom {
        let value = self.expr(expr);
        self.stored(value, span_of(expr))
    }

    /// Like [`expr`](Self::expr), but a mutable variable is left unread.
    pub(super) fn access(&mut self, expr: &Expr) -> Value {
        let (span, site) = (span_of(expr), self.site(expr));
        match bare(expr) {
            Expr::Lit(literal) => self.literal(&literal.lit, site, false),
            Expr::Verbatim(literal) if checked_copy::is_shared_literal(literal) => {
                Atom::Integer(Code::new(literal)).into()
            }
            Expr::Path(path) if let Some(site) = site => self.constant_at(site, path, span),
            Expr::Path(path) => self.path(path),
            Expr::Unary(unary) => match (&unary.op, self.access(&unary.expr)) {
                (UnOp::Deref(_), Value::Borrow(place)) => Value::Place(place),
                (UnOp::Deref(_), value) => value,
                (UnOp::Neg(token), value) => self.negation(value, token, site),
                (_, value) => self.not(value, span).into(),
            },
            Expr::Binary(binary) => self.binary(binary, site),
            Expr::Assign(assign) => {
                let value = self.expr(&assign.right);
                self.assign(&assign.left, value)
            }
            Expr::Cast(cast) => self.cast(cast, site),
            Expr::Reference(reference) if reference.mutability.is_some() => match self.access(&reference.expr) {
                value if iter::is_iterator(&value) => self.refuse(
                    reference.mutability,
                    "an iterator cannot be consumed in parts; make it again, with `take` or `skip`",
                ),
                Value::Vector(vector) => vector.held_by(Holder::Reference),
                // A temporary that is borrowed may be changed, and read again.
                Value::Atom(atom) if self.is_general() && !self.is_error(atom.ty()) => {
                    Value::Borrow(self.build.cell(atom, span))
                }
                value => reborrowed(value),
            },
            Expr::Reference(reference) => match self.access(&reference.expr) {
                Value::Borrow(place) => Value::Place(place),
                Value::Sequence(slice) => iter::shared(slice),
                // What is borrowed is data, even if its name is in lower case as a function's is.
                path @ Value::Path(..) if self.is_general() => self.resolved(path),
                Value::Vector(vector) => iter::shared(self.vector_slice(&vector, span)),
                value => value,
            },
            Expr::Tuple(tuple) => Value::Tuple(tuple.elems.iter().map(|field| self.expr(field)).collect()),
            Expr::Array(array) => {
                let elements: Vec<_> = array.elems.iter().map(|element| self.kept(element)).collect();
                let ty = self.open_type();
                elements.iter().for_each(|element| self.build.unify(ty, element.ty(), span));
                self.new_array(Op::Array(elements), ty, span).into()
            }
            Expr::Repeat(repeat) => {
                let (element, len) = (self.kept(&repeat.expr), Code::new(self.length(&repeat.len)));
                self.new_array(Op::Repeat(element.clone(), len), element.ty(), span).into()
            }
            Expr::Field(field) => {
                let base = self.access(&field.base);
                self.field(base, &field.member, span)
            }
            Expr::Index(index) => match (self.access(&index.expr), self.expr(&index.index)) {
                (base, Value::Range(range)) => self.slice(base, range, span),
                // A matrix takes a pair.
                (base, position @ Value::Tuple(_)) if self.may_generalise() => {
                    let position = self.atom(position, span);
                    self.element(base, position, span)
                }
                (base, position) => {
                    let position = self.typed(position, Ty::INTEGER, span);
                    self.element(base, position, span)
                }
            },
            Expr::Range(range) => {
                let [start, end] = [&range.start, &range.end].map(|end| end.as_ref().map(|end| self.operand(end)));
                Value::Range(Range { start, end, closed: matches!(range.limits, RangeLimits::Closed(_)) })
            }
            Expr::Call(call) if let Some(native) = generics::native_constant(call) => {
                match self.build.step(Op::Item(Code::new(among(&self.names.items, quote!(&#native)))), Ty::ITEM, span) {
                    Atom::Var(item) => Value::Data(item, None),
                    _ => Value::Error,
                }
            }
            Expr::Call(call) if let Some(table) = tables::enclosures(call) => {
                self.may_generalise();
                Value::Data(self.build.fresh(Op::Item(Code::new(quote!(const { &#table }))), Ty::ITEM, span), None)
            }
            Expr::Call(call) if let Some(comparison) = generics::marked(call, "order") => {
                self.order_by_method(comparison)
            }
            Expr::Call(call) => self.call(call, site),
            Expr::MethodCall(call) => self.method_call(call, site, false),
            Expr::Closure(closure) => self.closure(closure),
            Expr::Block(block) => self.labelled_block(block),
            Expr::Const(block) => self.block(&block.block),
            Expr::If(branch) => self.if_else(branch),
            Expr::Match(choice) => self.match_arms(choice),
            Expr::ForLoop(repeat) => self.for_loop(repeat),
            Expr::While(repeat) => self.while_loop(&repeat.label, Some(&repeat.cond), &repeat.body, span),
            Expr::Loop(repeat) => self.while_loop(&repeat.label, None, &repeat.body, span),
            Expr::Break(exit) => self.leave(exit.label.as_ref(), exit.expr.as_deref(), false, span),
            Expr::Continue(exit) => self.leave(exit.label.as_ref(), None, true, span),
            Expr::Return(exit) => self.return_value(exit.expr.as_deref(), span),
            Expr::Macro(call) => self.macro_call(&call.mac),
            Expr::Let(test) => {
                self.bind(&test.pat, Value::Error);
                self.refuse(test.let_token, "`let` cannot be enclosed in a guard; write it in an `if`, or as a pattern")
            }
            Expr::Struct(literal) => self.struct_literal(literal, site),
            Expr::Try(attempt) => self.question_mark(attempt),
            Expr::Unsafe(block) => self.refuse(block.unsafe_token, "`unsafe` code cannot be enclosed; use safe code"),
            other => self.refuse(other, "this expression cannot be enclosed; use arithmetic, `if`, `for` and calls"),
        }
    }

    /// The length of an array, where the body's items are in scope. A generic one must stand alone.
    pub(super) fn length(&self, len: &Expr) -> proc_macro2::TokenStream {
        let is_generic = |name: &syn::Ident| self.signature.constants.iter().any(|constant| constant.ident == *name);
        match bare(len) {
            Expr::Path(path) if names::simple(path).is_some_and(is_generic) => quote!(#path),
            _ => among(&self.names.items, len),
        }
    }

    pub(super) fn new_array(&mut self, op: Op, element: Ty, span: Span) -> Atom {
        let ty = self.build.types.add(Kind::Array(element));
        Atom::Var(self.build.fresh(op, ty, span))
    }

    /// A `bool` computed by plain code.
    pub(super) fn plain_test(&mut self, code: proc_macro2::TokenStream, span: Span) -> Atom {
        let ty = self.build.types.add(Kind::Bool);
        Atom::Var(self.build.fresh(Op::Plain(Code::new(code)), ty, span))
    }

    /// `true`, in code that compiles only if no `const` has this name.
    pub(super) fn assert_variable(&mut self, name: &syn::Ident) -> Atom {
        let probe = quote!(match __psi::VariableNotHidden { #name => true });
        self.plain_test(among(&self.names.items, probe), name.span())
    }

    /// `is_single` says that a cast makes a float without a suffix an `f32`. One that has no site may be one too.
    pub(super) fn literal(&mut self, literal: &Lit, site: Option<Site>, is_single: bool) -> Value {
        let digits = match literal {
            Lit::Float(float) => float.base10_digits(),
            Lit::Int(integer) if ["f32", "f64"].contains(&integer.suffix()) => integer.base10_digits(),
            Lit::Int(_) | Lit::Byte(_) | Lit::Char(_) => return Atom::Integer(Code::new(literal)).into(),
            Lit::Bool(flag) => return self.plain_test(quote!(#flag), flag.span).into(),
            Lit::Str(_) => {
                self.may_generalise();
                let ty = self.open_type();
                return self.build.fresh(Op::Text(Code::new(literal)), ty, literal.span()).into();
            }
            _ => return self.refuse(literal, "this literal cannot be enclosed; use a `&str`, an integer or an enum"),
        };
        let Some((lo, hi)) = literal::enclose(digits) else { return self.mistyped(literal.span()) };
        let real = Atom::Real(lo, hi, literal::digits(digits));
        let is_single = literal.suffix() == "f32"
            || literal.suffix().is_empty() && (is_single || self.is_general() && site.is_none());
        let rounded: f32 = digits.parse().unwrap_or(f32::INFINITY);
        if (is_single && self.may_generalise() || site.is_some()) && (lo, hi) != (rounded.into(), rounded.into()) {
            self.singles.push(Single { literal: real.clone(), rounded, site: site.filter(|_| !is_single) });
        }
        match self.literals.iter().find(|(known, _)| *known == real) {
            // Another decimal between the same floats is another number, which must not be taken for a repeat.
            Some((_, first)) if literal::magnitude(first) != literal::magnitude(digits) => {
                return self.build.fresh(Op::Copy(real), Ty::REAL, literal.span()).into();
            }
            Some(_) => {}
            None => self.literals.push((real.clone(), digits.to_owned())),
        }
        real.into()
    }

    fn path(&mut self, path: &ExprPath) -> Value {
        if let Some(name) = names::simple(path)
            && let Some(value) = self.names.get(name)
        {
            if let Some(probe) = self.names.probe(name) {
                self.build.step(Op::Plain(probe), Ty::UNIT, name.span());
            }
            return value;
        }
        if super::optional::variant(&path.path) == Some("None") {
            return self.optional(None, path.span());
        }
        if path.path.segments.last().is_some_and(|last| last.ident == "PhantomData") {
            return self.erased(path.span());
        }
        if path.path.segments.iter().any(|segment| segment.ident == "f32") {
            self.may_generalise();
        }
        Value::Path(Rc::new(path.clone()), self.names.items.clone())
    }

    fn cast(&mut self, cast: &ExprCast, site: Option<Site>) -> Value {
        let (shape, token) = (Shape::parse(&cast.ty), &cast.as_token);
        let to_float = matches!(shape, Ok(Shape::Real | Shape::Single | Shape::Named(_) | Shape::Inferred));
        if matches!(shape, Ok(Shape::Single | Shape::Named(_) | Shape::Inferred)) && !self.may_generalise() {
            return Value::Error;
        }
        let is_literal = |expr| matches!(bare(expr), Expr::Lit(_));
        let value = match (bare(&cast.expr), &shape) {
            // `condition as u8 as f64` is 0 or 1, and needs no integer on the way.
            (Expr::Cast(inner), _) if to_float && let Ok(Shape::Integer(name)) = Shape::parse(&inner.ty) => {
                match self.expr(&inner.expr) {
                    Value::Atom(flag) if *self.build.kind(&flag) == Kind::Bool => flag.into(),
                    value => self.cast_to_integer(value, &name, &inner.as_token, self.site(&cast.expr)),
                }
            }
            (Expr::Lit(literal), Ok(Shape::Single)) => self.literal(&literal.lit, None, true),
            (Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }), Ok(Shape::Single)) if is_literal(expr) => {
                let Expr::Lit(literal) = bare(expr) else { return Value::Error };
                let size = self.literal(&literal.lit, None, true);
                self.negate(size, token.span)
            }
            _ => self.expr(&cast.expr),
        };
        match (shape, site) {
            (Ok(Shape::Named(_) | Shape::Inferred), Some(site)) => self.cast_to_alias(value, token, site),
            _ if to_float => self.cast_to_real(value, "as real", token, site),
            (Ok(Shape::Integer(name)), _) if name != "char" => self.cast_to_integer(value, &name, token, site),
            _ => self.refuse(&cast.ty, "cast to `f64`, `f32` or an integer type"),
        }
    }

    /// An item may be cast whatever its type, so it is left as it is.
    pub(super) fn cast_operand(&mut self, value: Value, span: Span) -> Atom {
        match self.resolved(value) {
            Value::Data(item, None) => Atom::Var(item),
            value => self.atom(value, span),
        }
    }

    pub(super) fn as_real(&mut self, value: Value, span: Span) -> Value {
        let atom = self.cast_operand(value, span);
        match self.build.kind(&atom) {
            Kind::Real => atom.into(),
            Kind::Bool => self.branch(atom, span, |_, holds| Atom::Real(holds.into(), holds.into(), None).into()),
            _ => self.build.step(Op::ToReal(atom), Ty::REAL, span).into(),
        }
    }

    pub(super) fn as_integer(&mut self, value: Value, name: &syn::Ident, span: Span) -> Value {
        let atom = self.cast_operand(value, span);
        if *self.build.kind(&atom) == Kind::Real {
            return self.build.cast(Cast { real: atom, rust: Code::new(name), limits: [None, None] }, span).into();
        }
        self.build.step(Op::ToInteger(atom, Code::new(name)), Ty::INTEGER, span).into()
    }
}
