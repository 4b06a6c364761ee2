//! The counterpart of a `str`, which can be compared with others: a short name that picks a case, for example.

#![allow(missing_docs)]

use super::{
    Blank, Caller, Companion, ConstRules, HasMethod, Key, Lift, Lifted, Method, Pass, Site, Source, Unprobed, name,
};
use crate::algebra::Number;
use crate::enclosure::{Path, Region};

/// How many bytes of a text are kept, since a lifted value can hold no reference.
const KEPT_BYTES: usize = 24;

#[derive(Clone, Copy)]
pub struct Text {
    len: usize,
    start: [u8; KEPT_BYTES],
}

impl Text {
    #[inline]
    pub const fn of(text: &str) -> Self {
        let (mut start, kept) = ([0; KEPT_BYTES], super::least(text.len(), KEPT_BYTES));
        start.split_at_mut(kept).0.copy_from_slice(text.as_bytes().split_at(kept).0);
        Self { len: text.len(), start }
    }

    const fn looks_like(&self, other: &Self) -> bool {
        let mut k = 0;
        while k < KEPT_BYTES && self.start[k] == other.start[k] {
            k += 1;
        }
        k == KEPT_BYTES && self.len == other.len
    }

    /// # Panics
    /// If only the bytes that are not kept could tell.
    pub const fn is(self, other: Self) -> bool {
        let is_alike = self.looks_like(&other);
        assert!(
            !is_alike || self.len <= KEPT_BYTES,
            "an inclusion function tells texts apart by their first 24 bytes; use an enum"
        );
        is_alike
    }
}

impl Lift for str {
    type In<A: Copy + 'static> = Text;
    type Const = ConstRules<Text>;

    #[inline(always)]
    fn blank<A: Number>() -> Text {
        Text::BLANK
    }

    #[inline(always)]
    fn lift<A: Number>(&self, _: bool, _: &mut Path<A::Lanes>) -> Text {
        Text::of(self)
    }
}

impl ConstRules<Text> {
    pub const fn lift<A>(self, _: Caller<A>, text: &str, _: bool, _: &mut Path<f64>) -> Text {
        Text::of(text)
    }

    pub const fn exchange<A>(self, _: &mut Text, _: &mut [A], _: &mut usize) -> bool {
        true
    }
}

impl Blank for Text {
    const BLANK: Self = Self::of("");
}

impl<A: Number> Lifted<A> for Text {
    #[inline(always)]
    fn blank() -> Self {
        Self::BLANK
    }

    #[inline(always)]
    fn join(a: Self, _: Region<A::Lanes>, b: Self, _: Region<A::Lanes>) -> Option<Self> {
        a.looks_like(&b).then_some(a)
    }
}

/// The companion of `==`.
pub struct SameText;

impl Companion for SameText {
    const NEW: Self = Self;
}

impl Method for SameText {
    type Receiver = Unprobed;
    type Pass = Pass;
}

type Operands<'a> = (Source<'a, str, Text>, Source<'a, str, Text>);

impl SameText {
    pub const fn __psi_method<A, P>(self, _: Caller<A>, _: (), (a, b): Operands<'_>, _: &mut P) -> bool {
        a.lifted().is(b.lifted())
    }

    pub const fn __psi_const_method<A, P>(self, _: Caller<A>, _: (), (a, b): Operands<'_>, _: &mut P) -> bool {
        a.lifted().is(b.lifted())
    }
}

#[diagnostic::do_not_recommend]
impl HasMethod<{ name("==") }, SameText> for Key<str, (Site<str>,), bool> {}
