//! The text form of a floorplan tree.

use std::collections::HashMap;
use std::ops::{Range, RangeInclusive};

use crate::circuit::{AspectRange, Block, Circuit, FloorplanTree, Node, Shape, Size, X, Y};

/// Products of several of these stay finite and above zero.
const NUMBERS: RangeInclusive<f64> = 1e-30..=1e30;
/// The deepest that slices and wheels may be nested, so that parsing cannot overflow the stack.
const MAX_DEPTH: usize = 1000;
const PUNCTUATION: [char; 3] = ['(', ')', ','];

/// What is wrong with the text of a tree, and where.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct TreeError {
    /// The bytes of the text that are at fault.
    pub span: Range<usize>,
    /// What is wrong with them.
    pub cause: String,
}

impl FloorplanTree {
    /// Reads a line for each block and one tree, which may span lines. `#` starts a comment.
    ///
    /// ```
    /// use floorlab_engine::shapes::{FloorplanTree, Limits};
    ///
    /// let tree = FloorplanTree::parse(
    ///     "block alu 4x1 2x2 1x4
    ///      block rom 2x3 turnable
    ///      block glue soft 6 0.5 2 samples 9
    ///      tree stack(beside(alu, rom), glue)",
    /// )?;
    /// assert_eq!(tree.solve(&Limits::default())?.curve()[0][0], 3.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// `beside` lists its parts from the left and `stack` from the bottom. `wheel` and
    /// `mirrored-wheel` list bottom, left, centre, right and top; the bottom arm of a `wheel` has
    /// the lower left corner, and that of a `mirrored-wheel` the lower right.
    ///
    /// # Errors
    /// If the text is malformed, the tree does not name each block once, or it nests more than
    /// 1,000 deep.
    pub fn parse(text: &str) -> Result<Self, TreeError> {
        let mut parser = Parser { text, ..Parser::default() };
        parser.at = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        loop {
            let keyword = parser.word();
            match keyword.text {
                "" => return parser.finish(),
                "block" => parser.block()?,
                "tree" if parser.nodes.is_empty() => drop(parser.node(0)?),
                "tree" => return keyword.fail("a file holds one tree, and this is a second"),
                _ => return keyword.expected("`block` or `tree`"),
            }
        }
    }
}

/// A word or a punctuation mark; empty at the end of the text, or of a line that is read alone.
#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    start: usize,
}

impl Word<'_> {
    fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    fn fail<T>(self, cause: impl Into<String>) -> Result<T, TreeError> {
        Err(TreeError { span: self.span(), cause: cause.into() })
    }

    fn expected<T>(self, what: &str) -> Result<T, TreeError> {
        match self.text {
            "" => self.fail(format!("expected {what}, but nothing follows")),
            found => self.fail(format!("expected {what}, not `{found:.40}`")),
        }
    }

    fn is_name(self) -> bool {
        !self.text.is_empty() && !self.text.starts_with(PUNCTUATION)
    }

    fn number(self, what: &str) -> Result<f64, TreeError> {
        self.positive(self.text, what)
    }

    fn size(self) -> Result<Size, TreeError> {
        let (width, height) = self.text.split_once('x').unwrap_or_default();
        let what = "a size such as `4x3`, or `turnable`";
        Ok([self.positive(width, what)?, self.positive(height, what)?])
    }

    fn positive(self, part: &str, what: &str) -> Result<f64, TreeError> {
        match part.parse() {
            Ok(number) if NUMBERS.contains(&number) => Ok(number),
            Ok(_) => self.fail(format!("`{part:.40}` must be positive, from 1e-30 to 1e30")),
            Err(_) => self.expected(what),
        }
    }
}

#[derive(Default)]
struct Parser<'a> {
    text: &'a str,
    at: usize,
    blocks: Vec<Block>,
    samples: Vec<Option<usize>>,
    nodes: Vec<(Node, Range<usize>)>,
    declared: Vec<Word<'a>>,
    /// Blocks may be declared after the tree, so until the end a leaf is an index into this.
    leaves: Vec<Word<'a>>,
}

impl<'a> Parser<'a> {
    /// The next word of this line. Where it has none, the parser stops at the line break.
    fn word_on_line(&mut self) -> Word<'a> {
        let is_break = |letter: char| letter == '\n' || letter == '\r';
        let rest =
            self.text[self.at..].trim_start_matches(|l: char| l.is_whitespace() && !is_break(l));
        let start = self.text.len() - rest.len();
        let ends = |l: char| l.is_whitespace() || l == '#' || PUNCTUATION.contains(&l);
        let length =
            if rest.starts_with(PUNCTUATION) { 1 } else { rest.find(ends).unwrap_or(rest.len()) };
        self.at =
            start + if length > 0 { length } else { rest.find(is_break).unwrap_or(rest.len()) };
        Word { text: &rest[..length], start }
    }

    /// The next word, on any line.
    fn word(&mut self) -> Word<'a> {
        let first = self.word_on_line();
        let mut word = first;
        while word.text.is_empty() && self.at < self.text.len() {
            self.at += 1;
            word = self.word_on_line();
        }
        if word.text.is_empty() { first } else { word }
    }

    fn block(&mut self) -> Result<(), TreeError> {
        let name = self.word_on_line();
        if !name.is_name() {
            return name.expected("the block's name");
        }
        let (mut soft, mut sizes, mut samples, mut turnable) = (None, Vec::new(), None, false);
        loop {
            let word = self.word_on_line();
            match word.text {
                "" => break,
                "turnable" => turnable = true,
                "soft" if soft.is_none() && sizes.is_empty() => soft = Some(self.soft_shape()?),
                "samples" if soft.is_some() && samples.is_none() => {
                    let count = self.word_on_line();
                    samples = count.text.parse().ok().filter(|&count: &usize| count >= 2);
                    if samples.is_none() {
                        return count.expected("a whole number of samples, at least 2");
                    }
                }
                _ if soft.is_some() => return word.expected("`samples N` or `turnable`"),
                _ => sizes.push(word.size()?),
            }
        }
        let shape = match (soft, &sizes[..]) {
            (Some(shape), _) => shape,
            (None, []) => {
                return name.fail("a block needs sizes such as `4x3`, or `soft AREA LO HI`");
            }
            (None, &[size]) => Shape::Hard(size),
            (None, _) => Shape::Implementations(sizes),
        };
        self.blocks.push(Block { name: name.text.to_owned(), shape, turnable });
        self.samples.push(samples);
        self.declared.push(name);
        Ok(())
    }

    fn soft_shape(&mut self) -> Result<Shape, TreeError> {
        let area = self.word_on_line().number("the block's area")?;
        let min = self.word_on_line().number("its least width over height")?;
        let last = self.word_on_line();
        let max = last.number("its greatest width over height")?;
        if max < min {
            return last.fail(format!("the greatest aspect is below the least, {min}"));
        }
        Ok(Shape::Soft { area, aspect: AspectRange { min, max } })
    }

    fn node(&mut self, depth: usize) -> Result<usize, TreeError> {
        let name = self.word();
        if !name.is_name() {
            return name.expected("a block's name, a slice or a wheel");
        }
        let after_name = self.at;
        if self.word().text != "(" {
            self.at = after_name;
            self.leaves.push(name);
            return Ok(self.add(Node::Block(self.leaves.len() - 1), name));
        }
        if depth == MAX_DEPTH {
            return name.fail(format!("the tree is nested more than {depth} deep"));
        }
        let mut parts = vec![self.node(depth + 1)?];
        loop {
            let mark = self.word();
            match mark.text {
                "," => parts.push(self.node(depth + 1)?),
                ")" => return self.join(name, &parts),
                "" => return name.fail("this is never closed with `)`"),
                _ => return mark.expected("`,` or `)`"),
            }
        }
    }

    fn join(&mut self, kind: Word<'a>, parts: &[usize]) -> Result<usize, TreeError> {
        match (kind.text, parts) {
            ("beside" | "stack", [_]) => kind.fail("a slice needs at least two parts"),
            ("beside", _) => Ok(self.slice(X, parts, kind)),
            ("stack", _) => Ok(self.slice(Y, parts, kind)),
            ("wheel" | "mirrored-wheel", &[bottom, left, centre, right, top]) => {
                let mirrored = kind.text != "wheel";
                let [left, right] = if mirrored { [right, left] } else { [left, right] };
                let parts = [bottom, left, centre, right, top];
                Ok(self.add(Node::Wheel { mirrored, parts }, kind))
            }
            ("wheel" | "mirrored-wheel", _) => kind.fail(format!(
                "a wheel has five parts (bottom, left, centre, right, top), and this has {}",
                parts.len()
            )),
            _ => kind.expected("`beside`, `stack`, `wheel` or `mirrored-wheel`"),
        }
    }

    /// Halves a long slice: a chain of merges would store a quadratic number of shapes.
    fn slice(&mut self, axis: usize, parts: &[usize], kind: Word<'a>) -> usize {
        if let [only] = *parts {
            return only;
        }
        let (first, second) = parts.split_at(parts.len() / 2);
        let parts = [first, second].map(|half| self.slice(axis, half, kind));
        self.add(Node::Slice { axis, parts }, kind)
    }

    fn add(&mut self, node: Node, word: Word<'a>) -> usize {
        self.nodes.push((node, word.span()));
        self.nodes.len() - 1
    }

    /// Ties each leaf to its block.
    fn finish(mut self) -> Result<FloorplanTree, TreeError> {
        if self.nodes.is_empty() {
            let end = Word { text: "", start: self.text.trim_end().len() };
            return end.expected("a tree, such as `tree beside(a, b)`");
        }
        let mut blocks = HashMap::new();
        for (block, name) in self.declared.iter().enumerate() {
            if blocks.insert(name.text, block).is_some() {
                return name.fail(format!("block `{:.40}` is declared twice", name.text));
            }
        }
        let mut used = vec![false; blocks.len()];
        for (node, _) in &mut self.nodes {
            let Node::Block(index) = node else { continue };
            let name = self.leaves[*index];
            let Some(&block) = blocks.get(name.text) else {
                return name.fail(format!("no block `{:.40}` is declared", name.text));
            };
            if std::mem::replace(&mut used[block], true) {
                return name.fail(format!("block `{:.40}` is in the tree twice", name.text));
            }
            *index = block;
        }
        match self.declared.iter().zip(used).find(|(_, used)| !used) {
            Some((name, _)) => name.fail(format!("block `{:.40}` is not in the tree", name.text)),
            None => Ok(FloorplanTree {
                circuit: Circuit::new(self.blocks),
                samples: self.samples,
                nodes: self.nodes,
            }),
        }
    }
}
