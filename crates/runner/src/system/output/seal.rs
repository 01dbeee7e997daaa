//! The comment by which floorlab knows a file of its own.
//!
//! It names the kind of output, and has a checksum of the rest of the file. It is the second line,
//! since Bookshelf files must begin with their banner. JSON and CSV have no comments, so there it is
//! a key of its own, and the last cell of the first row.

use sha2::{Digest, Sha256};

use super::rule::Origin;

/// What a file holds. An output replaces only one of the same kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Placement,
    CsvPlacement,
    JsonPlacement,
    Drawing,
    Circuit,
    Experiment,
    Comparison,
    PlacedDesign,
    Script,
}

impl Kind {
    const ALL: [Self; 7] = [
        Self::Placement,
        Self::CsvPlacement,
        Self::JsonPlacement,
        Self::Drawing,
        Self::Circuit,
        Self::Experiment,
        Self::Comparison,
    ];

    /// Whether it is written by [`super::packed`], and so is not among [`Self::ALL`].
    pub(super) fn is_packed(self) -> bool {
        matches!(self, Self::PlacedDesign | Self::Script)
    }

    /// Its name, and what opens and closes a comment in its files.
    fn spelling(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Placement => ("a placement", "# ", ""),
            Self::CsvPlacement => ("a CSV placement", "\"", "\""),
            Self::JsonPlacement => ("a JSON placement", "  \"note\": \"", "\","),
            Self::Drawing => ("a drawing", "<!-- ", " -->"),
            Self::PlacedDesign => ("a placed design", "# ", ""),
            Self::Script => ("a script", "# ", ""),
            Self::Circuit => ("a circuit", "# ", ""),
            Self::Experiment => ("an experiment", "# ", ""),
            Self::Comparison => ("a comparison", "<!-- ", " -->"),
        }
    }

    /// The comment up to the checksum.
    pub(super) fn label(self) -> String {
        let (name, opening, _) = self.spelling();
        format!("{opening}Written by floorlab as {name}, with checksum ")
    }
}

/// `text` with the comment that marks it as an output of this kind.
pub(crate) fn seal(kind: Kind, text: &str) -> String {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    let checksum = Sha256::digest(format!("{first}\n{rest}"));
    let (row, rest) = match kind {
        Kind::CsvPlacement => rest.split_once('\n').unwrap_or((rest, "")),
        _ => ("", rest),
    };
    format!("{first}\n{row}{}{checksum:.16x}{}\n{rest}", kind.label(), kind.spelling().2)
}

/// `text` without that comment, if it has one.
pub(crate) fn unsealed(text: &str) -> String {
    split(text).map_or_else(|| text.to_owned(), |(_, content)| content)
}

/// Where `text` comes from, as seen by an output of the kind `wanted`.
pub(super) fn origin(wanted: Kind, text: &str) -> Origin {
    match split(text) {
        None => Origin::Unknown,
        Some((kind, _)) if kind != wanted => Origin::OtherKind(kind.spelling().0),
        Some((kind, content)) if seal(kind, &content) == text => Origin::Own,
        Some(_) => Origin::Edited,
    }
}

fn split(text: &str) -> Option<(Kind, String)> {
    let (first, rest) = text.split_once('\n')?;
    let (comment, rest) = rest.split_once('\n')?;
    if let Some((row, _)) = comment.rsplit_once(&Kind::CsvPlacement.label()) {
        return Some((Kind::CsvPlacement, format!("{first}\n{row}\n{rest}")));
    }
    let kind = Kind::ALL.into_iter().find(|kind| comment.starts_with(&kind.label()))?;
    Some((kind, format!("{first}\n{rest}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_of_any_one_character_breaks_the_seal() {
        let text = "UCLA pl 1.0\n\na 0 0\n";
        for kind in Kind::ALL {
            let sealed = seal(kind, text);
            assert_eq!((origin(kind, &sealed), unsealed(&sealed).as_str()), (Origin::Own, text));
            for index in 0..sealed.len() {
                let mut changed = sealed.clone();
                changed.replace_range(index..=index, "~");
                assert_ne!(origin(kind, &changed), Origin::Own, "{changed}");
            }
        }
    }
}
