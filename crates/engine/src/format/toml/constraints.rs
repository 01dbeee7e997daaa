//! The keys and tables of a TOML circuit that hold constraints.
//!
//! A block's entry has a key for each kind of constraint on one block. A `[[constraint]]` has the
//! same keys, for a second constraint of one kind, and so has a `[[wish]]`.

use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use crate::circuit::{Constraint, Halo, Rect, X, Y};
use crate::format::constraints::{edge, orientation};
use crate::format::diagnostic::{Place, Result, quote};
use crate::format::draft::Draft;

pub(super) type Numbers = Spanned<Vec<f64>>;
type Names = Spanned<Vec<Spanned<String>>>;

#[derive(Deserialize, Clone)]
#[serde(untagged, expecting = "a halo must be a number, or [left, bottom, right, top]")]
pub(super) enum Margins {
    Even(f64),
    Each(Vec<f64>),
}

#[derive(Deserialize, Clone)]
#[serde(untagged, expecting = "expected a word in quotes, or a list of them")]
pub(super) enum Words {
    One(String),
    Several(Vec<String>),
}

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Entry {
    pub(super) block: Option<Spanned<String>>,
    pub(super) at: Option<Numbers>,
    pub(super) orientation: Option<Spanned<String>>,
    pub(super) region: Option<Numbers>,
    pub(super) edge: Option<Spanned<Words>>,
    pub(super) halo: Option<Spanned<Margins>>,
    pub(super) unmirrored: Option<Spanned<Words>>,
    pub(super) group: Option<Names>,
    pub(super) same_shape: Option<Names>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct KeepOut {
    #[serde(rename = "box")]
    corners: Numbers,
    #[serde(rename = "name")]
    _name: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Set {
    pub(super) blocks: Names,
    #[serde(rename = "name")]
    _name: Option<String>,
}

/// Gives the line of a part of the file.
pub(super) struct Reader<'a>(pub(super) &'a dyn Fn(Range<usize>) -> Place<'a>);

impl<'a> Reader<'a> {
    fn at<T>(&self, value: &Spanned<T>) -> Place<'a> {
        self.0(value.span())
    }

    fn rect(&self, numbers: &Numbers) -> Result<Rect> {
        let [x0, y0, x1, y1] = exactly(self.at(numbers), numbers.get_ref(), "[x0, y0, x1, y1]")?;
        Ok(Rect { low: [x0, y0], high: [x1, y1] })
    }

    pub(super) fn keep_out(&self, entry: &KeepOut) -> Result<(Place<'a>, Constraint)> {
        Ok((self.at(&entry.corners), Constraint::KeepOut(self.rect(&entry.corners)?)))
    }

    pub(super) fn set(
        &self,
        names: &Names,
        kind: fn(Vec<usize>) -> Constraint,
        draft: &Draft,
    ) -> Result<(Place<'a>, Constraint)> {
        let blocks =
            names.get_ref().iter().map(|name| draft.require_block(self.at(name), name.get_ref()));
        Ok((self.at(names), kind(blocks.collect::<Result<_>>()?)))
    }

    /// The constraints of a `[[constraint]]` or a `[[wish]]`.
    pub(super) fn table(
        &self,
        entry: &Spanned<Entry>,
        draft: &Draft,
    ) -> Result<Vec<(Place<'a>, Constraint)>> {
        let (at, entry) = (self.at(entry), entry.get_ref());
        let block = entry
            .block
            .as_ref()
            .map(|it| draft.require_block(self.at(it), it.get_ref()))
            .transpose()?;
        let mut found = self.of_block(entry, block.unwrap_or(0))?;
        let is_whole = block.is_some() != found.is_empty();
        for (names, kind) in [
            (&entry.group, Constraint::Group as fn(_) -> _),
            (&entry.same_shape, Constraint::SameShape),
        ] {
            found.extend(names.as_ref().map(|names| self.set(names, kind, draft)).transpose()?);
        }
        if !is_whole || found.is_empty() {
            return Err(
                at.says("expected `block` with a key such as `edge`, or `group`, or `same-shape`")
            );
        }
        Ok(found)
    }

    pub(super) fn of_block(
        &self,
        entry: &Entry,
        block: usize,
    ) -> Result<Vec<(Place<'a>, Constraint)>> {
        let mut found = Vec::new();
        let turned = entry.orientation.as_ref().map(|name| match entry.at {
            Some(_) => orientation(name.get_ref()).map_err(|cause| self.at(name).says(cause)),
            None => {
                Err(self.at(name).says("`orientation` is for a pre-placed block, so it needs `at`"))
            }
        });
        let orientation = turned.transpose()?.unwrap_or_default();
        if let Some(numbers) = &entry.at {
            let corner = exactly(self.at(numbers), numbers.get_ref(), "[x, y]")?;
            found.push((self.at(numbers), Constraint::PrePlaced { block, corner, orientation }));
        }
        if let Some(numbers) = &entry.region {
            found.push((
                self.at(numbers),
                Constraint::Region { block, region: self.rect(numbers)? },
            ));
        }
        for (at, word) in self.words(entry.edge.as_ref()) {
            let edge = edge(word).map_err(|cause| at.says(cause))?;
            found.push((at, Constraint::Edge { block, edge }));
        }
        if let Some(margins) = &entry.halo {
            let halo = Halo(match margins.get_ref() {
                Margins::Even(margin) => [*margin; 4],
                Margins::Each(each) => {
                    exactly(self.at(margins), each, "[left, bottom, right, top]")?
                }
            });
            found.push((self.at(margins), Constraint::Halo { block, halo }));
        }
        for (at, word) in self.words(entry.unmirrored.as_ref()) {
            let axis = match word.as_str() {
                "x" | "X" => X,
                "y" | "Y" => Y,
                _ => {
                    return Err(
                        at.says(format!("expected the axis `x` or `y`, not {}", quote(word)))
                    );
                }
            };
            found.push((at, Constraint::Unmirrored { block, axis }));
        }
        Ok(found)
    }

    fn words<'w>(&self, words: Option<&'w Spanned<Words>>) -> Vec<(Place<'a>, &'w String)> {
        let Some(words) = words else { return Vec::new() };
        let list = match words.get_ref() {
            Words::One(word) => std::slice::from_ref(word),
            Words::Several(list) => list,
        };
        list.iter().map(|word| (self.at(words), word)).collect()
    }
}

fn exactly<const N: usize>(at: Place<'_>, numbers: &[f64], form: &str) -> Result<[f64; N]> {
    let cause = |_| at.says(format!("expected {N} numbers, {form}, not {}", numbers.len()));
    numbers.try_into().map_err(cause)
}
