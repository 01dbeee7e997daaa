//! The Polish expression of a slicing tree, and its moves.
//!
//! Wong and Liu's three moves exchange adjacent operands, complement a chain of cuts, or exchange
//! an operand with an adjacent cut. We add two larger ones, which graft a subtree elsewhere or
//! exchange two subtrees, and then normalise the expression again.

use crate::circuit::{X, Y};
use crate::random::Rng;
use crate::representation::parts::cuts::Item;
use crate::representation::parts::sequence::{Sequence, destination};

/// An operand or an operator. It keeps its node as it moves about, and so keeps its shape curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Token {
    /// The block, or for a cut a number from n on.
    pub(super) node: u32,
    /// For a cut, the axis along which its second operand follows its first.
    pub(super) cut: Option<u8>,
}

/// A slicing tree in post-order. No two equal cuts are adjacent, which leaves one expression for
/// each slicing floorplan.
#[derive(Debug, Clone)]
pub(super) struct Expression {
    pub(super) tokens: Sequence<Token>,
}

impl Expression {
    pub(super) fn of_rows(rows: &[Vec<usize>]) -> Self {
        let mut nodes = rows.iter().map(Vec::len).sum::<usize>() as u32..;
        let mut cut = |axis: usize| nodes.next().map(|node| Token { node, cut: Some(axis as u8) });
        let mut tokens = Vec::new();
        for (level, row) in rows.iter().enumerate() {
            for (place, &block) in row.iter().enumerate() {
                tokens.push(Token { node: block as u32, cut: None });
                tokens.extend((place > 0).then(|| cut(X)).flatten());
            }
            tokens.extend((level > 0).then(|| cut(Y)).flatten());
        }
        Self { tokens: Sequence::new(tokens) }
    }

    pub(super) fn of_tree(tree: &[Item]) -> Self {
        let mut last_node = tree.len() as u32 / 2;
        let token = |item: &Item| match *item {
            Item::Block(block) => Token { node: block as u32, cut: None },
            Item::Cut(axis) => {
                last_node += 1;
                Token { node: last_node, cut: Some(axis as u8) }
            }
        };
        let mut expression = Self { tokens: Sequence::new(tree.iter().map(token).collect()) };
        expression.normalise();
        expression.tokens.accept();
        expression
    }

    fn is_cut(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|token| token.cut.is_some())
    }

    /// What reading this token adds to the number of finished subtrees.
    fn balance(&self, at: usize) -> i32 {
        if self.is_cut(at) { -1 } else { 1 }
    }

    /// Where the subtree rooted at `root` starts.
    fn start_of(&self, root: usize) -> usize {
        let (mut start, mut subtrees) = (root, self.balance(root));
        while subtrees < 1 {
            start -= 1;
            subtrees += self.balance(start);
        }
        start
    }

    fn parent_of(&self, child: usize) -> usize {
        let (mut parent, mut subtrees) = (child + 1, self.balance(child + 1));
        while subtrees > 0 {
            parent += 1;
            subtrees += self.balance(parent);
        }
        parent
    }

    pub(super) fn exchange(&mut self, a: usize, b: usize) {
        for at in 0..self.tokens.len() {
            let node = self.tokens[at].node as usize;
            if node == a || node == b {
                self.tokens.edit(at).node ^= (a ^ b) as u32;
            }
        }
    }

    /// Makes one of Wong and Liu's three moves at the token `at`. Returns false if the one drawn is
    /// not allowed there.
    pub(super) fn edit_at(&mut self, at: usize, rng: &mut Rng) -> bool {
        match (rng.coin(), self.is_cut(at)) {
            (true, false) => self.swap_operands(at),
            (true, true) => self.complement_chain(at),
            (false, _) => self.swap_operand_and_cut(at),
        }
    }

    fn swap_operands(&mut self, at: usize) -> bool {
        let Some(next) = (at + 1..self.tokens.len()).find(|&next| !self.is_cut(next)) else {
            return false;
        };
        self.swap(at, next);
        true
    }

    fn swap(&mut self, a: usize, b: usize) {
        let first = self.tokens[a];
        *self.tokens.edit(a) = self.tokens[b];
        *self.tokens.edit(b) = first;
    }

    fn complement_chain(&mut self, mut at: usize) -> bool {
        while self.is_cut(at - 1) {
            at -= 1;
        }
        while let Some(axis) = self.tokens.get(at).and_then(|token| token.cut) {
            self.tokens.edit(at).cut = Some(1 - axis);
            at += 1;
        }
        true
    }

    fn swap_operand_and_cut(&mut self, at: usize) -> bool {
        let cut = |at: usize| self.tokens.get(at).and_then(|token| token.cut);
        let allowed = match (cut(at), cut(at + 1)) {
            (Some(axis), None) => at + 1 < self.tokens.len() && cut(at + 2) != Some(axis),
            // A cut that moves forward needs two subtrees before it.
            (None, Some(axis)) => cut(at - 1) != Some(axis) && self.start_of(at - 1) > 0,
            _ => false,
        };
        if allowed {
            self.swap(at, at + 1);
        }
        allowed
    }

    /// Prunes the subtree at `root`, which is not the whole tree, and grafts it beside another.
    pub(super) fn regraft(&mut self, root: usize, rng: &mut Rng) {
        self.tokens.move_item(self.parent_of(root), root + 1);
        self.tokens.edit(root + 1).cut = Some(rng.coin().into());
        let branch = self.start_of(root)..root + 2;
        let length = branch.len();
        let drawn = destination(branch.start, self.tokens.len() - length, rng);
        let sibling = if drawn < branch.start { drawn } else { drawn + length };
        let start = self.tokens.move_run(branch, sibling + 1);
        if rng.coin() {
            self.tokens.move_run(start..start + length - 1, self.start_of(start - 1));
        }
        self.normalise();
    }

    /// Lets two subtrees change places; false if one lies within the other.
    pub(super) fn swap_subtrees(&mut self, a: usize, b: usize) -> bool {
        let [first, second] = [a.min(b), a.max(b)].map(|root| self.start_of(root)..root + 1);
        if second.start < first.end {
            return false;
        }
        self.tokens.move_run(first.clone(), second.end);
        self.tokens.move_run(second.start - first.len()..second.end - first.len(), first.start);
        self.normalise();
        true
    }

    /// Regroups a (b c) as (a b) c wherever both cuts are alike.
    fn normalise(&mut self) {
        for at in 1..self.tokens.len() {
            let cut = self.tokens[at].cut;
            if (cut == self.tokens[at - 1].cut) & cut.is_some() {
                let mut first = at - 1;
                while self.tokens[first].cut == cut {
                    first = self.start_of(first - 1) - 1;
                }
                self.tokens.move_item(at, first + 1);
            }
        }
    }
}
