//! Closures that are passed to another inclusion function, and calls of such arguments.

use super::Lowerer;
use super::value::Value;
use crate::model::{Atom, Call, Callee, Code, Var};
use crate::shape::Shape;
use crate::types::Ty;
use proc_macro2::Span;
use syn::Pat;

impl Lowerer<'_> {
    /// The argument as a function to pass on, if it is one. A path in lower case is taken for a
    /// function of one argument.
    pub(super) fn as_callback(&mut self, argument: &Value, span: Span) -> Option<Atom> {
        let shapes = match argument {
            Value::Function(function, ..) => return Some(Atom::Var(*function)),
            Value::Closure(closure) => {
                let shape = |input: &Pat| {
                    if let Pat::Type(typed) = input { Shape::parse(&typed.ty).ok().map(Shape::kept) } else { None }
                };
                closure.syntax.inputs.iter().map(shape).collect()
            }
            Value::Path(path, _) if self.signature.module.survey.is_constant(&path.path) => return None,
            Value::Path(path, _)
                if is_lower_case(path) && (self.is_general() || path.path.segments[0].ident == "f64") =>
            {
                vec![None]
            }
            _ => return None,
        };
        self.may_generalise();
        Some(self.callback(argument, &shapes, span))
    }

    /// The arguments that may name either an inclusion function or a constant. They are left as data, and the compiler
    /// tells which they are.
    pub(super) fn names_among(&mut self, arguments: &mut [Value]) -> Vec<(usize, Code)> {
        let is_of_a_module =
            |name: &syn::Ident| name.to_string().starts_with(char::is_lowercase) && name != "f64" && name != "f32";
        let mut names = Vec::new();
        for (k, argument) in arguments.iter_mut().enumerate() {
            if let Value::Path(path, _) = argument
                && path.qself.is_none()
                && path
                    .path
                    .segments
                    .iter()
                    .all(|segment| is_of_a_module(&segment.ident) && segment.arguments.is_none())
            {
                names.push((k, Code::new(&**path)));
                *argument = self.resolved(argument.clone());
            }
        }
        names
    }

    /// A block that runs `function` on new variables. It is emitted as a closure, and so has exits of its own.
    fn callback(&mut self, function: &Value, shapes: &[Option<Shape>], span: Span) -> Atom {
        let label = self.build.begin_block();
        let mut input = |shape: &Option<Shape>| {
            let ty = shape.as_ref().unwrap_or(&Shape::Real).ty(&mut self.build.types);
            self.build.variable(ty, span)
        };
        let inputs: Vec<_> = shapes.iter().map(&mut input).collect();
        let output = self.open_type();
        let outer = (std::mem::take(&mut self.returns), std::mem::replace(&mut self.output, output));
        let value = self.frozen(|this| {
            this.returning(span, |this| this.invoke(function, inputs.iter().map(|&input| input.into()).collect(), span))
        });
        (self.returns, self.output) = outer;
        let value = self.stored(value, span);
        self.build.unify(value.ty(), output, span);
        let value = self.with_plain_conditions(value, span);
        let closure = self.build.end_callback(label, value, span);
        self.callbacks.push((label, inputs.into_iter().zip(shapes.iter().cloned()).collect()));
        closure
    }

    pub(super) fn call_callback(
        &mut self,
        function: Var,
        (inputs, output): (&[Shape], &Shape),
        arguments: Vec<Value>,
        span: Span,
    ) -> Value {
        let arguments = arguments.into_iter().zip(inputs).map(|(argument, shape)| match shape {
            Shape::List(_) if !self.is_list(&argument) => self.list_of(argument, span),
            _ => self.hidden(argument, span),
        });
        let arguments = arguments.collect();
        let call = Call::new(Callee::Variable(function), function, None, arguments);
        let ty: Ty = output.ty(&mut self.build.types);
        self.build.step(crate::model::Op::Call(call), ty, span).into()
    }
}

fn is_lower_case(path: &syn::ExprPath) -> bool {
    path.path.segments.last().is_some_and(|last| last.ident.to_string().starts_with(char::is_lowercase))
}
