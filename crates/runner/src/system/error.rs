//! The runner's one error type. It holds a message for the user, and tells bad input (exit status
//! 2) from work that failed (exit status 1).

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a command did not do its work.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// Bad usage or input: exit status 2.
    #[error("{0}")]
    Input(String),
    /// A run failed, a placement is illegal or a regression was found: exit status 1.
    #[error("{0}")]
    Failure(String),
}

impl Error {
    pub(crate) fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    pub(crate) fn failure(cause: impl Display) -> Self {
        Self::Failure(cause.to_string())
    }

    /// Bad input at the bytes `span` of `text`, the content of `path`; the line is quoted.
    pub(crate) fn at(path: &Path, text: &str, span: Range<usize>, cause: impl Display) -> Self {
        let start = text.floor_char_boundary(span.start);
        let end = text.ceil_char_boundary(span.end.max(start));
        let line = text[..start].matches('\n').count() + 1;
        let title = format!("{}:{line}: {cause}", path.display());
        let snippet = Snippet::source(text).annotation(AnnotationKind::Primary.span(start..end));
        let report = [Level::ERROR.no_name().primary_title(&title).element(snippet)];
        Self::Input(Renderer::plain().render(&report))
    }

    pub(crate) fn exit_status(&self) -> u8 {
        match self {
            Self::Failure(_) => 1,
            Self::Input(_) => 2,
        }
    }
}
