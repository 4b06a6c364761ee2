//! Single steps.

use super::Form;
use super::control::{Emitter, overwrite};
use crate::methods;
use crate::model::{Atom, Comparison, Op, Operator, Record, Step, Typing, Var, float, located};
use crate::signature::Reporting;
use crate::types::{Kind, Ty};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn kind(&self, atom: &Atom) -> &Kind {
        self.types.kind(atom.ty())
    }

    fn is_undecided(&self, ty: Ty) -> bool {
        self.flow.is_undecided(ty, self.types)
    }

    pub(super) fn atom(&self, atom: &Atom) -> TokenStream {
        if let Atom::Real(..) = atom { self.literal(atom) } else { atom.to_token_stream() }
    }

    /// A value in which any `bool` is plain, as one of the type `ty`.
    pub(super) fn known_if_bool(&self, value: TokenStream, ty: Ty) -> TokenStream {
        if *self.types.kind(ty) == Kind::Bool { self.known(value, ty) } else { value }
    }

    /// A plain `bool`, as a value of the class `ty`.
    pub(super) fn known(&self, plain: TokenStream, ty: Ty) -> TokenStream {
        let truth = self.form.truth();
        if self.is_undecided(ty) { quote!(#truth::known(#plain)) } else { plain }
    }

    /// An operand, converted if it is a plain `bool` and the class `ty` is not.
    fn widened(&self, atom: &Atom, ty: Ty) -> TokenStream {
        if self.is_undecided(atom.ty()) { self.atom(atom) } else { self.known(self.atom(atom), ty) }
    }

    pub(super) fn op(&self, result: Var, op: &Op) -> TokenStream {
        let (ty, number) = (result.ty, self.form.number());
        let real = *self.types.kind(ty) == Kind::Real;
        let list = |atoms: &[Atom]| atoms.iter().map(|atom| self.atom(atom)).collect::<Vec<_>>();
        let method = |name: &str, operands: &[&Atom]| {
            let (name, operands) = (format_ident!("{name}"), operands.iter().map(|atom| self.atom(atom)));
            quote!(#number::#name(#(#operands),*))
        };
        match op {
            Op::Copy(a) => self.widened(a, ty),
            Op::Ascribe(a, rust) => {
                let a = self.atom(a);
                quote!(::core::convert::identity::<#rust>(#a))
            }
            Op::Zero if self.is_buffer(ty) => self.empty_buffer(result),
            Op::Zero if self.is_list(ty) => quote!(__psi::empty_list::<#number, _>()),
            Op::Zero => self.zero(ty),
            Op::One if real => self.atom(&Atom::Real(1.0, 1.0, None)),
            Op::One => quote!(1),
            Op::ZeroLike(array) => {
                let zero =
                    if let Kind::Array(element) = self.types.kind(ty) { self.zero(*element) } else { quote!(()) };
                self.by_reference(array, |array| quote!(__psi::filled(#array, #zero)))
            }
            Op::Item(code) => quote!(#code),
            Op::Lift(data) => self.lift(*data, ty),
            Op::Load(place) => {
                let value = self.read_place(place.cell, &place.steps);
                let is_hidden = *self.types.kind(place.cell.ty) == Kind::Opaque
                    || self.types.holds_list(place.cell.ty)
                    || place.steps.contains(&Step::Payload);
                if is_hidden && !self.is_buffer(ty) { self.known_if_bool(value, ty) } else { self.copied(value, ty) }
            }
            Op::Project(whole, step) => match self.kind(whole) {
                Kind::Item => quote!(&#whole #step),
                Kind::Source => {
                    let lifted = self.part(quote!((*__data)), step);
                    part_of(whole, quote!(&(*__data) #step), quote!(&#lifted))
                }
                Kind::Opaque | Kind::List(_) => self.known_if_bool(self.part(quote!(#whole), step), ty),
                _ => self.part(quote!(#whole), step),
            },
            Op::Len(array) if self.form == Form::Generic && self.may_meet_lists() => {
                self.by_reference(array, |array| quote!({ use __psi::Indexed as _; (#array).__psi_len() }))
            }
            Op::Limit(array) if self.form == Form::Generic && self.may_meet_lists() => {
                self.by_reference(array, |array| quote!({ use __psi::Limited as _; (#array).__psi_limit() }))
            }
            Op::Len(array) | Op::Limit(array) => self.by_reference(array, |array| {
                let array = self.opened(quote!((*#array)));
                quote!(<[_]>::len(&#array))
            }),
            Op::InBounds(place) => self.in_bounds(place),
            Op::Truncated(list, len) => quote!(__psi::List::truncated(#list, #len)),
            Op::Converted(value) => self.converted(value),
            Op::Slice(array, start, len) => {
                // Only a reference that is taken by indexing keeps an opened list alive.
                let lifted = |whole| match self.opened(whole) {
                    whole if self.form == Form::Generic && self.may_meet_lists() => quote!(&#whole[#start..][..#len]),
                    whole => quote!(__psi::slice(&#whole, #start, #len)),
                };
                match self.kind(array) {
                    Kind::Item => quote!(__psi::slice(#array, #start, #len)),
                    Kind::Source => {
                        part_of(array, quote!(__psi::slice(__data, #start, #len)), lifted(quote!((*__data))))
                    }
                    _ => {
                        let part = lifted(quote!(#array));
                        quote!(__psi::Source::Lifted(#part))
                    }
                }
            }
            Op::Rest(array, before, after) => {
                let [before, after] = [before, after].map(|&count| vec![quote!(_); count]);
                quote!({ let [#(#before,)* __rest @ .., #(#after),*] = #array; __rest })
            }
            Op::Tuple(fields) => {
                let fields = list(fields);
                quote!((#(#fields,)*))
            }
            Op::Array(elements) => {
                let elements = list(elements);
                quote!([#(#elements),*])
            }
            Op::Repeat(element, len) => {
                let element = self.atom(element);
                quote!([#element; #len])
            }
            Op::Neg(a) if real => method("times_e4", &[a]),
            Op::Neg(a) => quote!(-#a),
            Op::Not(a) if self.is_undecided(a.ty()) => quote!(#a.not()),
            Op::Not(a) => self.known(quote!(!#a), ty),
            Op::Square(a) if real => method("square", &[a]),
            Op::Square(a) => quote!(#a * #a),
            Op::Binary(operator, a, b) if real => self.arithmetic(*operator, self.atom(a), self.atom(b)),
            Op::Binary(operator, a, b) => self.discrete(*operator, a, b, ty),
            Op::Compare(comparison, a, b) => self.compare(*comparison, a, b, ty),
            Op::Method(name, operands) if *self.types.kind(ty) == Kind::Integer => integer_method(name, operands),
            Op::Method(name, operands) => self.real_method(name, &list(operands), result.span),
            Op::AtLeast(a, b) => method("at_least", &[a, b]),
            Op::AtMost(a, b) => method("at_most", &[a, b]),
            Op::ToReal(a) => self.to_real(a),
            Op::ToInteger(a, rust) if *self.kind(a) == Kind::Item => quote!(*#a as #rust),
            Op::ToInteger(a, rust) => quote!(#a as #rust),
            Op::Matches(_, code) | Op::Plain(code) | Op::Tests(code) => self.known(quote!(#code), ty),
            Op::Call(call) | Op::Overloaded(_, call) => self.call(call, result),
            Op::Squared(site, product, x, factor) => {
                let name = if factor.is_some() { "scaled_square" } else { "square" };
                let name = format_ident!("{}{name}", if self.form == Form::Generic { "" } else { "const_" });
                let (squares, operands) = (site.variable("squares"), [product].into_iter().chain(factor).chain([x]));
                let operands = operands.map(|operand| self.atom(operand));
                quote!(#squares.companion().#name(#(#operands),*))
            }
            Op::Record(record) => self.record(record),
            Op::Optional(Some(value)) => {
                let value = self.atom(value);
                quote!(::core::option::Option::Some(#value))
            }
            Op::Optional(None) => quote!(::core::option::Option::None),
            Op::Payload(option) => self.known_if_bool(quote!(::core::option::Option::unwrap(#option)), ty),
            Op::Text(literal) => quote!(__psi::Text::of(#literal)),
            Op::Erased => quote!(__psi::Erased),
            Op::Declared(value, site) => quote!(#site.lifted::<#number>(#value)),
            Op::Decided(a) => self.decided(self.atom(a), a.ty(), ty, 0),
            Op::Cast(cast) => self.cast(cast),
            Op::Preimage(cast, rounding) => self.preimage(*cast, rounding),
            Op::IsDefined(a) => method("is_defined", &[a]),
            Op::GiveUp => quote!(__path.give_up()),
            Op::Undefined => {
                let (truth, nothing) = (self.form.truth(), self.uniform(ty, &quote!(#number::undefined())));
                quote!({ __path.require(#truth::known(false)); #nothing })
            }
        }
    }

    fn real_method(&self, name: &str, operands: &[TokenStream], span: Span) -> TokenStream {
        if name == "sin_cos" && self.form != Form::Generic {
            let (sin, cos) = (self.operation("sin", operands), self.operation("cos", operands));
            quote!((#sin, #cos))
        } else if methods::has(name, methods::OWN_METHOD) {
            let (number, name) = (self.form.number(), format_ident!("{name}", span = located(span)));
            quote!(#number::#name(#(#operands,)* __path))
        } else {
            self.operation(name, operands)
        }
    }

    /// Applies an operation by its marker. A `const fn` cannot call a trait, so there the marker has a function of its
    /// own.
    fn operation(&self, name: &str, operands: &[TokenStream]) -> TokenStream {
        let marker = methods::marker(name);
        let marker = quote!(__psi::op::#marker);
        let unary = |x: TokenStream, path: TokenStream| quote!(#marker::const_apply(#x, #path));
        let binary = |x: TokenStream, y: TokenStream, path: TokenStream| quote!(#marker::const_apply(#x, #y, #path));
        let tracked = |value: TokenStream| quote!(let mut __step = __x.before_step(__path); __x.after_step(#value, &__step, __path));
        let body = match (self.form, operands) {
            (Form::Generic, [x]) => return quote!(__A::unary(#x, #marker, __path)),
            (Form::Generic, [x, y]) => return quote!(__A::binary(#x, #marker, #y, __path)),
            (Form::PlainConst, [_]) => unary(quote!(__x), quote!(__path)),
            (Form::PlainConst, [_, _]) => binary(quote!(__x), quote!(__y), quote!(__path)),
            (Form::Const, [_]) => tracked(unary(quote!(__x.value), quote!(&mut __step))),
            (Form::Const, [_, _]) => {
                let step = tracked(binary(quote!(__x.value), quote!(__y.value), quote!(&mut __step)));
                quote!(let __x = __x.with_operand(__y); #step)
            }
            // No operation has this many operands, as the compiler says of the function itself.
            _ => return self.zero(Ty::REAL),
        };
        let (number, names) = (self.form.number(), [quote!(__x), quote!(__y)]);
        quote!({ #(let #names: #number = #operands;)* #body })
    }

    /// The semigroup transfer. Const evaluation has a true quotient, so that an exact one stays exact.
    fn arithmetic(&self, operator: Operator, a: TokenStream, b: TokenStream) -> TokenStream {
        let (generic, constant) = match operator {
            Operator::Add => (quote!(#a + #b), quote!(#a.add(#b))),
            Operator::Sub => (quote!(#a + __A::times_e4(#b)), quote!(#a.add(#b.times_e4()))),
            Operator::Mul => (quote!(#a * #b), quote!(#a.mul(#b))),
            Operator::Div => (quote!(#a * __A::pow_e4(#b, __path)), quote!(#a.div(#b, __path))),
            Operator::Rem => return self.operation("rem", &[a, b]),
            // Reals have no bits, as the compiler says of the function itself.
            _ => (a.clone(), a),
        };
        self.form.choose(generic, constant)
    }

    /// An operator on integers or `bool`s.
    fn discrete(&self, operator: Operator, a: &Atom, b: &Atom, ty: Ty) -> TokenStream {
        let (a, b) = (self.widened(a, ty), self.widened(b, ty));
        match operator {
            Operator::And if self.is_undecided(ty) => quote!(#a.and(#b)),
            Operator::Or if self.is_undecided(ty) => quote!(#a.or(#b)),
            Operator::Xor if self.is_undecided(ty) => quote!(#a.and(#b.not()).or(#b.and(#a.not()))),
            Operator::Add => quote!(#a + #b),
            Operator::Sub => quote!(#a - #b),
            Operator::Mul => quote!(#a * #b),
            Operator::Div => quote!(#a / #b),
            Operator::Rem => quote!(#a % #b),
            Operator::And => quote!(#a & #b),
            Operator::Or => quote!(#a | #b),
            Operator::Xor => quote!(#a ^ #b),
        }
    }

    fn compare(&self, comparison: Comparison, a: &Atom, b: &Atom, ty: Ty) -> TokenStream {
        let choose = |choices: [TokenStream; 4]| choices[comparison as usize].clone();
        match self.kind(a) {
            Kind::Real => {
                let variables = [a, b].into_iter().filter(|operand| matches!(operand, Atom::Var(_)));
                let uses = variables.map(|operand| self.require_defined(Ty::REAL, quote!(#operand), 0));
                let (number, a, b) = (self.form.number(), self.atom(a), self.atom(b));
                let name = choose([quote!(lt), quote!(le), quote!(eq), quote!(eq)]);
                let not = (comparison == Comparison::Unequal).then(|| quote!(.not()));
                quote!({ #(#uses)* #number::#name(#a, #b) #not })
            }
            Kind::Bool if self.is_undecided(ty) => {
                let unequal = self.discrete(Operator::Xor, a, b, ty);
                let (a, b) = (self.widened(a, ty), self.widened(b, ty));
                choose([quote!(#a.not().and(#b)), quote!(#a.not().or(#b)), quote!(#unequal.not()), unequal])
            }
            kind => {
                let star = (*kind == Kind::Item).then(|| quote!(*));
                let operator = choose([quote!(<), quote!(<=), quote!(==), quote!(!=)]);
                self.known(quote!(#star #a #operator #star #b), ty)
            }
        }
    }

    fn to_real(&self, operand: &Atom) -> TokenStream {
        let number = self.form.number();
        let integer =
            |x: TokenStream| quote!({ let (__lo, __hi) = __psi::rounded(#x as f64); #number::constant(__lo, __hi) });
        match (self.kind(operand), operand) {
            (Kind::Item, Atom::Var(item)) => {
                let test = quote_spanned!(located(item.span)=> __psi::is_integer(#item));
                let integer = integer(quote!(*#item));
                // An `f32` may be one of `f32::consts`, which the constants of `f64` do not show.
                quote!(if #test #integer else if let ::core::option::Option::Some((__lo, __hi)) = __psi::ends_if_single(#item, *#item as f32) {
                    #number::constant(__lo, __hi)
                } else {
                    #number::named(*#item as f64, __path)
                })
            }
            (Kind::Real, _) => self.atom(operand),
            _ => integer(quote!(#operand)),
        }
    }

    pub(super) fn zero(&self, ty: Ty) -> TokenStream {
        self.uniform(ty, &self.atom(&Atom::Real(0.0, 0.0, None)))
    }

    /// A value in which every real is `real`.
    pub(super) fn uniform(&self, ty: Ty, real: &TokenStream) -> TokenStream {
        match self.types.kind(ty) {
            Kind::Integer if self.model.has_characters => quote!(__psi::Blank::BLANK),
            Kind::Integer => quote!(0),
            Kind::Bool => self.known(quote!(false), ty),
            Kind::Tuple { fields, .. } => {
                let fields = fields.iter().map(|&field| self.uniform(field, real));
                quote!((#(#fields,)*))
            }
            Kind::Array(element) => {
                let element = self.uniform(*element, real);
                quote!([#element; _])
            }
            Kind::Option(value) => {
                let value = self.uniform(*value, real);
                quote!(::core::option::Option::Some(#value))
            }
            Kind::Opaque | Kind::List(_) => self.form.blank(),
            _ => real.clone(),
        }
    }

    /// Applies `apply` to a reference to an array, wherever that is kept.
    fn by_reference(&self, array: &Atom, apply: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
        match self.kind(array) {
            Kind::Item => apply(quote!(#array)),
            Kind::Source => {
                let applied = apply(quote!(__data));
                quote!(match #array { __psi::Source::Data(__data, _) => #applied, __psi::Source::Lifted(__data) => #applied })
            }
            _ => apply(quote!(&#array)),
        }
    }

    fn lift(&self, data: Var, ty: Ty) -> TokenStream {
        let number = self.form.number();
        let is_general = self.model.typing == Typing::General;
        if data.ty == Ty::ITEM && is_general {
            return self.convert(ty, quote!((*#data)), data.span, 0, &|x| self.lift_any(x, quote!(true), data.span));
        }
        if data.ty == Ty::ITEM {
            let named = |x| quote_spanned!(located(data.span)=> #number::named(__psi::real(&#x) as f64, __path));
            return self.convert(ty, quote!((*#data)), data.span, 0, &named);
        }
        let read = |x| match is_general {
            true => self.lift_any(x, quote!(__named), data.span),
            false => self.form.read(quote!(__psi::Source::Data(&#x, __named))),
        };
        let from_data = self.convert(ty, quote!((*__data)), data.span, 0, &read);
        let from_lifted = self.convert(ty, quote!((*__data)), data.span, 0, &|x| x);
        quote!(match #data { __psi::Source::Data(__data, __named) => #from_data, __psi::Source::Lifted(__data) => #from_lifted })
    }

    /// The plain value at `place` as a `ty`, which it is asserted to be. `real` converts each float, and
    /// each value of a type that only the compiler knows.
    pub(super) fn convert(
        &self,
        ty: Ty,
        place: TokenStream,
        span: Span,
        depth: usize,
        real: &dyn Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let here = located(span);
        let place: TokenStream = place
            .into_iter()
            .map(|mut token| {
                token.set_span(here);
                token
            })
            .collect();
        match self.types.kind(ty) {
            Kind::Integer => quote_spanned!(here=> __psi::integer(&#place)),
            Kind::Bool => self.known(quote_spanned!(here=> ::core::convert::identity::<bool>(#place)), ty),
            Kind::Tuple { fields, .. } => {
                let fields = fields.iter().zip((0..).map(syn::Index::from));
                let fields = fields.map(|(&field, k)| self.convert(field, quote!(#place.#k), span, depth, real));
                quote!((#(#fields,)*))
            }
            Kind::Array(element) => {
                let zero = self.zero(*element);
                let zeros = quote_spanned!(here=> __psi::filled(&#place, #zero));
                overwrite(zeros, depth, |i| self.convert(*element, quote!(#place[#i]), span, depth + 1, real))
            }
            _ => real(place),
        }
    }

    /// Lifts the native value at `place`, whatever its type. `named` says whether it is an item.
    fn lift_any(&self, place: TokenStream, named: TokenStream, span: Span) -> TokenStream {
        let caller = self.form.caller();
        match (self.form, self.reporting) {
            (Form::Generic, Reporting::WhenNeeded) => {
                quote!({ use __psi::OfErasedDatum as _; __psi::Datum(&#place).lift::<__A>(#named, __path) })
            }
            (Form::Generic, _) => quote_spanned!(located(span)=> __psi::lift::<__A, _>(&#place, #named, __path)),
            _ => {
                quote_spanned!(located(span)=> __psi::const_rules(&#place).lift(#caller::NEW, &#place, #named, __path))
            }
        }
    }

    fn record(&self, record: &Record) -> TokenStream {
        let site = record.site.variable("result");
        let start = match &record.base {
            Some(base) => self.atom(base),
            None => {
                self.form.choose(quote!(__psi::blank::<__A, _>(#site)), quote!(__psi::const_blank::<__D, _>(#site)))
            }
        };
        let variant = record.variant.iter();
        let fields = record.fields.iter().map(|(member, value)| self.set_field(quote!(__record.#member), value));
        quote!({
            let mut __record = #start;
            #(__record.variant = __record.#variant();)*
            #(#fields)*
            __record
        })
    }

    /// A literal. If it is an `f32`, its enclosure also holds that.
    fn literal(&self, literal: &Atom) -> TokenStream {
        let &Atom::Real(lo, hi, digits) = literal else { return quote!() };
        let (number, low, high) = (self.form.number(), float(lo), float(hi));
        let double = match digits {
            Some(digits) if self.form == Form::Generic => quote!(#number::literal(#low, #high, #digits)),
            _ => quote!(#number::constant(#low, #high)),
        };
        let size = if hi <= 0.0 && lo < 0.0 { Atom::Real(-hi, -lo, digits) } else { literal.clone() };
        let singles: Vec<_> = self.model.singles.iter().filter(|single| single.literal == size).collect();
        let Some(first) = singles.first() else { return double };
        let rounded = f64::from(first.rounded) * if size == *literal { 1.0 } else { -1.0 };
        let (low, high) = (float(lo.min(rounded)), float(hi.max(rounded)));
        let tests = singles.iter().map(|single| {
            single.site.map(|site| site.variable("result")).map_or(quote!(true), |site| quote!(#site.is_single()))
        });
        quote!((if #(#tests)||* { #number::constant(#low, #high) } else { #double }))
    }
}

/// A part of `__data` in a `Source`, as it is found in plain `data` and in a `lifted` value.
fn part_of(source: &Atom, data: TokenStream, lifted: TokenStream) -> TokenStream {
    quote!(match #source {
        __psi::Source::Data(__data, __named) => __psi::Source::Data(#data, __named),
        __psi::Source::Lifted(__data) => __psi::Source::Lifted(#lifted),
    })
}

/// `Ord`'s methods are spelled out, since a `const fn` cannot call them.
fn integer_method(name: &str, operands: &[Atom]) -> TokenStream {
    match (name, operands) {
        ("min", [a, b]) => quote!(if #b < #a { #b } else { #a }),
        ("max", [a, b]) => quote!(if #b < #a { #a } else { #b }),
        ("clamp", [x, min, max]) => quote!({
            __psi::ordered(#min <= #max);
            if #x < #min { #min } else if #max < #x { #max } else { #x }
        }),
        _ => {
            let (name, receiver, rest) = (format_ident!("{name}"), operands.first(), operands.iter().skip(1));
            quote!(#receiver.#name(#(#rest),*))
        }
    }
}
