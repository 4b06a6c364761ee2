//! `(x as usize).min(k)` and its kin, in which the integers beyond a limit need not be told apart.

use super::Lowerer;
use super::expr::bare;
use super::value::Value;
use crate::model::{Cast, Code};
use crate::shape::Shape;
use crate::types::{Kind, Ty};
use syn::{Expr, ExprCast, ExprMethodCall};

/// The cast that a chain of `min`, `max` and `clamp` starts from, and those calls in order.
fn chain(call: &ExprMethodCall) -> Option<(&ExprCast, Vec<&ExprMethodCall>)> {
    if !matches!((call.method.to_string().as_str(), call.args.len()), ("min" | "max", 1) | ("clamp", 2)) {
        return None;
    }
    let (cast, mut calls) = match bare(&call.receiver) {
        Expr::Cast(cast) => (cast, Vec::new()),
        Expr::MethodCall(earlier) => chain(earlier)?,
        _ => return None,
    };
    calls.push(call);
    Some((cast, calls))
}

impl Lowerer<'_> {
    /// The value of such a chain; `None` if `call` ends none.
    pub(super) fn limited_cast(&mut self, call: &ExprMethodCall) -> Option<Value> {
        let (cast, calls) = chain(call)?;
        let Ok(Shape::Integer(name)) = Shape::parse(&cast.ty) else { return None };
        let (operand, span) = (self.expr(&cast.expr), cast.as_token.span);
        let operand = self.real_if_computed_from_one(operand, span);
        let is_real = matches!(&operand, Value::Atom(atom) if *self.build.kind(atom) == Kind::Real);
        if !is_real && !matches!(operand, Value::Data(_, Some(Shape::Real | Shape::Single))) {
            let integer = self.cast_to_integer(operand, &name, &cast.as_token, self.site(&calls[0].receiver));
            return Some(calls.into_iter().fold(integer, |integer, call| {
                let arguments = call.args.iter().map(|argument| self.expr(argument)).collect();
                self.number_method(&call.method, integer, arguments)
            }));
        }
        let real = self.atom(operand, span);
        let (mut limits, mut steps) = ([None, None], Vec::new());
        for call in calls {
            let mut arguments = Vec::new();
            for (k, argument) in call.args.iter().enumerate() {
                let limit = self.expr(argument);
                let limit = self.typed(limit, Ty::INTEGER, span);
                // The chain is monotone, and gives one value for all integers beyond its first limit on either side.
                limits[usize::from(call.method == "min" || k == 1)].get_or_insert(limit.clone());
                arguments.push(limit.into());
            }
            steps.push((&call.method, arguments));
        }
        let mut integer = self.build.cast(Cast { real, rust: Code::new(name), limits }, span).into();
        for (method, arguments) in steps {
            integer = self.number_method(method, integer, arguments);
        }
        Some(integer)
    }
}
