//! Builds the model. It computes a repeated step once.

mod accessed;
mod cast;
mod narrow;
mod unused;

use crate::model::{Atom, Body, Label, Model, Op, Place, Scope, Stmt, Typing, Var};
use crate::types::{Kind, Ty, Types};
use narrow::Narrowing;
use proc_macro2::Span;
use std::collections::BTreeMap;
use unused::Uses;

/// A block under construction. What it has computed is visible in the blocks that it holds, and
/// nowhere else, so a step that may be undefined never moves out of its arm.
#[derive(Default)]
pub(super) struct Frame {
    stmts: Vec<Stmt>,
    /// Each step, with the version of the variable that it loads, and its value.
    known: Vec<(Op, usize, Var)>,
    declared: Vec<Var>,
    /// Variables, and tighter enclosures of them.
    narrowed: Vec<(Var, Var)>,
    /// No point gets to its end.
    dead: bool,
}

/// For each mutable variable, a number that changes whenever its value may.
type Versions = BTreeMap<usize, (Var, usize)>;

/// A finished arm of a branch.
pub(super) struct Arm {
    frame: Frame,
    value: Atom,
    versions: Versions,
}

pub(super) struct Builder {
    pub(super) types: Types,
    top: Frame,
    outer: Vec<Frame>,
    /// For each label, the type of its value, and whether anything exits to it.
    labels: Vec<(Ty, bool)>,
    versions: Versions,
    narrowing: Narrowing,
    loans: Vec<accessed::Loan>,
    uses: Uses,
    occurrences: usize,
    variables: usize,
    clock: usize,
    mismatch: Option<Span>,
}

impl Builder {
    pub(super) fn new() -> Self {
        Self {
            types: Types::new(),
            top: Frame::default(),
            outer: Vec::new(),
            labels: Vec::new(),
            versions: Versions::new(),
            narrowing: Narrowing::default(),
            loans: Vec::new(),
            uses: Uses::default(),
            occurrences: 0,
            variables: 0,
            clock: 0,
            mismatch: None,
        }
    }

    pub(super) fn finish(mut self, inputs: Vec<Var>, unknowns: Vec<Var>, result: Atom) -> Model {
        self.narrowing.prune(&mut self.top.stmts);
        self.uses.note_operand(&result);
        self.uses.prune(&mut self.top.stmts);
        let Self { types, mismatch, variables, .. } = self;
        let (body, labels) = (self.top.stmts, self.labels.len());
        Model {
            types,
            inputs,
            body,
            result,
            mismatch,
            unknowns,
            typing: Typing::Primitive,
            prefers_general_typing: false,
            recursion: None,
            has_characters: false,
            callbacks: vec![],
            singles: vec![],
            constant_sites: vec![],
            variables,
            labels,
        }
    }

    pub(super) fn kind(&self, atom: &Atom) -> &Kind {
        self.types.kind(atom.ty())
    }

    pub(super) fn unify(&mut self, a: Ty, b: Ty, span: Span) {
        if !self.top.dead && !self.types.unify(a, b) {
            self.mistyped(span);
        }
    }

    pub(super) fn mistyped(&mut self, span: Span) {
        if !self.top.dead {
            self.mismatch.get_or_insert(span);
        }
    }

    /// The index that the next variable will have.
    pub(super) fn next_variable(&self) -> usize {
        self.variables
    }

    pub(super) fn variable(&mut self, ty: Ty, span: Span) -> Var {
        let var = Var { index: self.variables, occurrence: self.occurrence(), ty, span };
        self.variables += 1;
        self.top.declared.push(var);
        var
    }

    fn occurrence(&mut self) -> usize {
        self.occurrences += 1;
        self.occurrences
    }

    fn push(&mut self, stmt: Stmt) {
        if !self.top.dead {
            self.uses.note(&stmt);
            self.top.stmts.push(stmt);
        }
    }

    /// The open blocks, innermost first.
    fn frames(&self) -> impl Iterator<Item = &Frame> {
        [&self.top].into_iter().chain(self.outer.iter().rev())
    }

    /// Adds a step, even if the same one has been computed.
    pub(super) fn fresh(&mut self, op: Op, ty: Ty, span: Span) -> Var {
        let (var, computes) = (self.variable(ty, span), op.computes());
        self.push(Stmt::Let(var, op));
        if computes {
            self.push(Stmt::Unused(var));
        }
        var
    }

    /// Another occurrence of a step that has been computed, which may go unused even if the first does not.
    fn repeated(&mut self, first: Var, op: &Op) -> Var {
        let var = Var { occurrence: self.occurrence(), ..first };
        if !self.top.dead {
            self.uses.note_step(var, op);
        }
        if op.computes() {
            self.push(Stmt::Unused(var));
        }
        var
    }

    /// Adds a step to the outermost block, where all later steps can see it.
    pub(super) fn global(&mut self, op: Op, ty: Ty, span: Span) -> Var {
        let var = self.variable(ty, span);
        self.outer.first_mut().unwrap_or(&mut self.top).stmts.push(Stmt::Let(var, op));
        var
    }

    /// The value of a step, which is added unless it has been computed.
    pub(super) fn step(&mut self, op: Op, ty: Ty, span: Span) -> Atom {
        let var = self.recall(&op).map(|first| self.repeated(first, &op)).unwrap_or_else(|| {
            let var = self.fresh(op.clone(), ty, span);
            self.remember(op, var);
            var
        });
        self.tightest(Atom::Var(var))
    }

    /// Whether this is the value of an operator or a method, of which some operand is known to be a real.
    pub(super) fn has_real_operand(&self, atom: &Atom) -> bool {
        let mut known = self.frames().flat_map(|frame| &frame.known);
        known.find(|known| Atom::Var(known.2) == *atom).is_some_and(|(op, ..)| {
            let is_real = |operand| *self.kind(operand) == Kind::Real || self.has_real_operand(operand);
            matches!(op, Op::Overloaded(..)) && op.operands().into_iter().any(is_real)
        })
    }

    /// For an operand that a step leaves out, since it repeats another.
    pub(super) fn count_as_used(&mut self, operand: &Atom) {
        if !self.top.dead {
            self.uses.note_operand(operand);
        }
    }

    fn version(&self, op: &Op) -> usize {
        if let Op::Load(place) = op { self.versions[&place.cell.index].1 } else { 0 }
    }

    fn recall(&self, op: &Op) -> Option<Var> {
        let version = self.version(op);
        let mut known = self.frames().flat_map(|frame| &frame.known);
        known.find(|known| known.1 == version && known.0 == *op).map(|known| known.2)
    }

    fn remember(&mut self, op: Op, var: Var) {
        let version = self.version(&op);
        self.top.known.push((op, version, var));
    }

    fn touch(&mut self, cell: Var) {
        self.clock += 1;
        self.versions.insert(cell.index, (cell, self.clock));
    }

    fn touch_all(&mut self) {
        self.clock += 1;
        self.versions.values_mut().for_each(|(_, version)| *version = self.clock);
    }

    pub(super) fn cell(&mut self, value: Atom, span: Span) -> Place {
        let cell = self.variable(value.ty(), span);
        self.touch(cell);
        self.push(Stmt::Cell(cell, value));
        Place::whole(cell)
    }

    pub(super) fn load(&mut self, place: &Place, span: Span) -> Atom {
        self.step(Op::Load(place.clone()), place.ty, span)
    }

    pub(super) fn store(&mut self, place: &Place, value: Atom, span: Span) {
        self.unify(place.ty, value.ty(), span);
        self.touch(place.cell);
        self.push(Stmt::Store(place.clone(), value, span));
        self.write_back(place.cell, span);
    }

    fn enter(&mut self, frame: Frame) {
        self.outer.push(std::mem::replace(&mut self.top, frame));
    }

    fn open(&mut self) {
        self.enter(Frame { dead: self.top.dead, ..Frame::default() });
    }

    fn close(&mut self) -> Frame {
        std::mem::replace(&mut self.top, self.outer.pop().unwrap_or_default())
    }

    fn label(&mut self) -> Label {
        self.labels.push((self.types.add(Kind::Open), false));
        Label(self.labels.len() - 1)
    }

    pub(super) fn is_exited(&self, label: Label) -> bool {
        self.labels[label.0].1
    }

    pub(super) fn exit(&mut self, label: Label, value: Atom, span: Span) {
        self.unify(self.labels[label.0].0, value.ty(), span);
        self.labels[label.0].1 |= !self.top.dead;
        self.push(Stmt::Exit(label, value));
        self.top.dead = true;
    }

    /// Adds a finished scope, and gives its value.
    fn scope(&mut self, label: Label, body: Body, span: Span) -> Atom {
        let (ty, exited) = self.labels[label.0];
        let result = self.variable(if exited { ty } else { Ty::ERROR }, span);
        self.push(Stmt::Scope(Scope { label, result: exited.then_some(result), span, body }));
        self.top.dead |= !exited;
        Atom::Var(result)
    }

    pub(super) fn begin_block(&mut self) -> Label {
        self.open();
        self.label()
    }

    pub(super) fn end_block(&mut self, label: Label, value: Atom, span: Span) -> Atom {
        self.exit(label, value, span);
        let body = Body::Block(self.close().stmts);
        self.touch_all();
        self.scope(label, body, span)
    }

    /// Ends a block that is a closure, and gives that closure. Even one that always panics is a value.
    pub(super) fn end_callback(&mut self, label: Label, value: Atom, span: Span) -> Atom {
        self.count_as_used(&value);
        self.exit(label, value, span);
        let (body, result) = (Body::Block(self.close().stmts), self.variable(Ty::OPAQUE, span));
        self.push(Stmt::Scope(Scope { label, result: Some(result), span, body }));
        Atom::Var(result)
    }

    /// Ends a block that nothing exits from, by making it a part of the one around it.
    pub(super) fn merge_block(&mut self) {
        let inner = self.close();
        self.top.stmts.extend(inner.stmts);
        self.top.known.extend(inner.known);
        self.top.declared.extend(inner.declared);
        self.top.narrowed.extend(inner.narrowed);
        self.top.dead = inner.dead;
    }

    pub(super) fn begin_loop(&mut self) -> Label {
        self.touch_all();
        self.begin_block()
    }

    pub(super) fn end_loop(&mut self, label: Label, span: Span) -> Atom {
        let body = Body::Loop(self.close().stmts);
        self.touch_all();
        self.scope(label, body, span)
    }

    /// Gives what [`end_arm`](Self::end_arm) restores.
    pub(super) fn begin_arm(&mut self, condition: &Atom, holds: bool) -> Versions {
        self.open();
        self.assume(condition, holds);
        self.versions.clone()
    }

    pub(super) fn end_arm(&mut self, before: Versions, value: Atom) -> Arm {
        Arm { frame: self.close(), value, versions: std::mem::replace(&mut self.versions, before) }
    }

    pub(super) fn branch(&mut self, condition: Atom, arms: [Arm; 2], span: Span) -> Atom {
        let label = self.label();
        let live = [!arms[0].frame.dead, !arms[1].frame.dead];
        let assigns = |arm: &Arm, (cell, version): (Var, usize)| arm.versions[&cell.index].1 != version;
        let assigned: Vec<_> = (self.versions.values().copied())
            .filter(|&cell| arms.iter().any(|arm| !arm.frame.dead && assigns(arm, cell)))
            .collect();
        let blocks = arms.map(|arm| {
            let kept: Vec<_> = assigned.iter().filter(|&&cell| !assigns(&arm, cell)).collect();
            self.enter(arm.frame);
            // So that after `if x < 0.0 { x = 0.0 }`, neither arm leaves x negative.
            for place in kept.into_iter().map(|(cell, _)| Place::whole(*cell)) {
                if let Some(value) = self.recall(&Op::Load(place.clone())).map(Atom::Var)
                    && self.tightest(value.clone()) != value
                {
                    let narrow = self.tightest(value);
                    self.push(Stmt::Store(place, narrow, span));
                }
            }
            self.exit(label, arm.value, span);
            self.close().stmts
        });
        assigned.into_iter().for_each(|(cell, _)| self.touch(cell));
        let result = self.scope(label, Body::Branch(condition.clone(), blocks), span);
        if live[0] != live[1] {
            self.assume(&condition, live[0]);
        }
        result
    }
}
