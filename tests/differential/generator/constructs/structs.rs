//! Structs and newtypes, with their methods, operators and traits.

use crate::statements::mention;
use crate::writer::Writer;

impl Writer {
    /// Its integer and its flag differ between the arms, which therefore cannot be joined.
    pub(super) fn struct_with_discrete_fields(&mut self, depth: usize) -> String {
        let (v, at) = (self.name(), self.real(1));
        let start = match self.random.below(2) {
            0 => format!("Walker::start({at})"),
            _ => format!("Walker {{ steps: n, is_back: {}, at: {at} }}", self.condition(0)),
        };
        let changes = self.at_some_points(depth, |this| match this.random.below(5) {
            0 => format!("{v}.steps += 2;"),
            1 => format!("{v} = Walker {{ is_back: !{v}.is_back, ..{v} }};"),
            2 => format!("let hit = {v}.bounce({}); total += hit;", this.leaf()),
            _ => format!("{v}.walk({});", this.real(1)),
        });
        self.scope.places.push(format!("{v}.at"));
        self.scope.integers.push(format!("{v}.steps"));
        self.scope.flags.push(format!("{v}.is_back"));
        format!("let mut {v} = {start}; {changes} total += {v}.score();")
    }

    pub(super) fn struct_of_reals(&mut self, depth: usize) -> String {
        let (v, start) = (self.name(), self.vec2(1));
        let read = mention(&format!("{v}.x + {v}.y"));
        let changes = self.at_some_points(depth, |this| match this.random.below(5) {
            0 => format!("{v}.sort();"),
            1 => format!("{v} += {};", this.real(1)),
            2 => format!("{v} = Vec2 {{ y: {}, ..{v} }}; {read}", this.real(1)),
            3 => format!("accumulate(&mut {v}.y, {});", this.leaf()),
            _ => format!("{v} = -{v} + {};", this.vec2(0)),
        });
        self.scope.places.extend([format!("{v}.x"), format!("{v}.y")]);
        format!("let mut {v} = {start}; {read} {changes} total += {v}.size();")
    }

    pub(super) fn newtype_variable(&mut self, depth: usize) -> String {
        let (v, start) = (self.name(), self.real(1));
        let changes = self.at_some_points(depth, |this| format!("{v} = Metres({}) - {v};", this.real(1)));
        let inner = self.name();
        self.scope.places.push(format!("{v}.0"));
        format!("let mut {v} = Metres({start}); {changes} let Metres({inner}) = {v}; total += {inner};")
    }

    fn vec2(&mut self, depth: usize) -> String {
        let (x, y) = (self.real(depth), self.leaf());
        match self.random.below(4) {
            0 => format!("(Vec2 {{ y: {y}, x: {x} }})"),
            1 => format!("(if {} {{ Vec2::new({x}, {y}) }} else {{ {} }})", self.open_condition(), self.vec2(0)),
            _ => format!("Vec2::new({x}, {y})"),
        }
    }

    pub(super) fn overloaded_operators(&mut self, depth: usize) -> String {
        let (a, b) = (self.vec2(depth), self.vec2(0));
        match self.random.below(3) {
            0 => format!("({a} + {b} * {}).abs()", self.leaf()),
            1 => format!("(-{a}).dot({b})"),
            _ => format!("({{ let Vec2 {{ x, y }} = {a} + -{b}; x * y }})"),
        }
    }

    pub(super) fn trait_method(&mut self, depth: usize) -> String {
        let limit = self.leaf();
        match self.random.below(4) {
            0 => format!("{}.folded({limit})", self.real(depth)),
            1 => format!("Metres({}).folded({limit})", self.real(depth)),
            2 => format!("(<Vec2 as Measured>::size(&{}) + {limit})", self.vec2(depth)),
            _ => format!("{}.excess({limit})", self.vec2(depth)),
        }
    }
}
