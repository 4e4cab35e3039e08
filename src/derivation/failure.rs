//! What is wrong, in words, and where.

use super::NodeId;
use crate::limits::Limit;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// All texts are prose: backticks enclose code.
#[derive(Clone, Debug)]
pub struct Failure {
    pub severity: Severity,
    pub message: String,
    /// What the same mistake is called in any file, where the message says more than that and quoted code.
    pub gist: Option<String>,
    pub span: Option<Span>,
    pub label: String,
    /// Other places that explain this one.
    pub related: Vec<(Span, String)>,
    pub help: Vec<String>,
    pub notes: Vec<String>,
    /// The premise that fails. Syntax errors and limits have none.
    pub node: Option<NodeId>,
    /// Whether it only says that a part of a written derivation is left to do.
    pub is_open: bool,
    /// The syntax errors of later definitions.
    pub others: Vec<Failure>,
}

impl Failure {
    pub fn new(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            gist: None,
            span: span.into(),
            label: String::new(),
            related: Vec::new(),
            help: Vec::new(),
            notes: Vec::new(),
            node: None,
            is_open: false,
            others: Vec::new(),
        }
    }

    pub fn gist(self, gist: impl Into<String>) -> Self {
        Self { gist: Some(gist.into()), ..self }
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub fn related(mut self, span: impl Into<Option<Span>>, label: impl Into<String>) -> Self {
        self.related.extend(span.into().map(|span| (span, label.into())));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    pub fn help_if(self, applies: bool, help: impl Into<String>) -> Self {
        if applies { self.help(help) } else { self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self { notes: limit.notes, ..Self::new(limit.span, limit.message) }
    }
}
