//! The functions of other crates whose meaning is known: those of libm, the error and gamma functions of special,
//! and the macros of log and tracing.

use super::Lowerer;
use super::value::Value;
use crate::methods::{self, RealMethod};
use crate::model::{Code, Op, Operator, among};
use crate::types::Ty;
use quote::{format_ident, quote};
use syn::{ExprPath, Ident};

/// The functions of libm that mean what the method of the same name does.
const SAME_NAME: &str = "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh exp exp2 floor hypot log10 log2 \
    round sin sinh sqrt tan tanh trunc";

/// The others, each with the method, operation or operator that it is.
const OTHER_NAME: [(&str, &str); 15] = [
    ("erf", "erf"),
    ("erfc", "erfc"),
    ("expm1", "exp_m1"),
    ("fabs", "abs"),
    ("fma", "mul_add"),
    ("fmax", "max"),
    ("fmin", "min"),
    ("fmod", "%"),
    ("lgamma", "ln_gamma"),
    ("log", "ln"),
    ("log1p", "ln_1p"),
    ("pow", "powf"),
    ("rint", "round_ties_even"),
    ("sincos", "sin_cos"),
    ("tgamma", "gamma"),
];

/// The methods of floats in the crate special: the trait, the method and the operation that it is.
pub(crate) const OF_SPECIAL: [(&str, &str, &str); 3] =
    [("Error", "error", "erf"), ("Error", "compl_error", "erfc"), ("Gamma", "gamma", "gamma")];

fn meaning_in_libm(name: &str) -> Option<&'static str> {
    methods::find(SAME_NAME, name).or_else(|| OTHER_NAME.iter().find(|(known, _)| *known == name).map(|(_, own)| *own))
}

impl Lowerer<'_> {
    /// The name in libm of the function that a path seems to name.
    fn name_in_libm(&self, path: &ExprPath) -> Option<Ident> {
        let (imports, survey) = (&self.signature.module.imports, &self.signature.module.survey);
        let names: Vec<_> = path.path.segments.iter().map(|segment| segment.ident.clone()).collect();
        let names = match &names[..] {
            [name] if let Some(imported) = imports.path_of(name) => imported,
            [name] if imports.has_all_of("libm") && !survey.has_function(name) => return Some(name.clone()),
            names => names,
        };
        match names {
            [krate, name] if krate == "libm" && path.qself.is_none() && !survey.has_module(krate) => Some(name.clone()),
            _ => None,
        }
    }

    /// The value of a call, if it is to libm. The compiler checks that the path names that very function.
    pub(super) fn libm_call(&mut self, path: &ExprPath, items: &[Code], arguments: &[Value]) -> Option<Value> {
        let name = self.name_in_libm(path)?;
        let (text, span) = (name.to_string(), name.span());
        let meaning = meaning_in_libm(&text).or_else(|| {
            // Its operands are `f32`s, whose literals only general typing rounds.
            let meaning = meaning_in_libm(text.strip_suffix('f')?)?;
            self.may_generalise();
            Some(meaning)
        })?;
        let same = among(items, quote!({ let _ = __psi::like(::libm::#name, #path); }));
        self.build.step(Op::Plain(Code::new(same)), Ty::UNIT, span);
        let mut operands: Vec<_> =
            arguments.iter().map(|operand| self.typed(operand.clone(), Ty::REAL, span)).collect();
        Some(match (meaning, &operands[..]) {
            (_, []) => self.mistyped(span),
            ("%", [a, b]) => self.arithmetic(Operator::Rem, a.clone().into(), b.clone().into(), span),
            _ if RealMethod::named(meaning).is_none() => {
                self.build.step(Op::Method(meaning, operands), Ty::REAL, span).into()
            }
            _ => {
                let others = operands.drain(1..).map(Value::from).collect();
                self.number_method(&format_ident!("{meaning}", span = span), operands.remove(0).into(), others)
            }
        })
    }

    /// Whether a path names a macro that only writes to a log.
    pub(super) fn is_logging(&self, path: &syn::Path) -> bool {
        let module = &self.signature.module;
        let names: Vec<_> = path.segments.iter().map(|segment| segment.ident.clone()).collect();
        let names = if let [name] = &names[..] { module.imports.path_of(name).unwrap_or_default() } else { &names };
        matches!(names, [krate, name] if (krate == "log" || krate == "tracing")
            && !module.survey.has_module(krate)
            && methods::find(methods::LOGS, &name.to_string()).is_some())
    }

    /// The name by which a method is looked up, if it can only be one of special's.
    pub(super) fn method_of_special(&self, method: &Ident) -> Option<String> {
        let module = &self.signature.module;
        let is_meant =
            |(of_trait, name, _): &&(&str, &str, &str)| method == name && module.imports.has("special", of_trait);
        OF_SPECIAL
            .iter()
            .find(is_meant)
            .filter(|_| !module.survey.has_method(method))
            .map(|(_, name, _)| format!("special::{name}"))
    }
}
