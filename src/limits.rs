//! Bounds on the work that one input may cause, and the way out when one is passed.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::source::Span;
use crate::text::with_commas;

pub const MAX_SOURCE_BYTES: usize = 16 << 20;
/// Just under a power of two, at which the parser's stack would double.
pub const MAX_TOKENS: usize = 8_380_000;
/// Expressions of a PLC or Earth program, with those that its sugar stands for.
pub const MAX_EXPRESSIONS: usize = 4_000_000;
/// Open brackets at one point of a program.
pub const MAX_BRACKET_DEPTH: usize = 25_000;
/// Levels of a typing derivation, or of a type.
pub const MAX_DEPTH: usize = 100_000;
pub const MAX_RECORDED_NODES: usize = 16_000_000;
pub const MAX_TERMS: usize = 8_000_000;
/// Errors that are listed; later ones are only counted.
pub const MAX_LISTED_ERRORS: usize = 10_000;
/// Errors that get the rule, the path to the root and a spelling suggestion.
pub const MAX_DETAILED_ERRORS: usize = 50;
/// Judgments in any format, and in one that is typeset.
pub const MAX_SHOWN_STEPS: usize = 500_000;
pub const MAX_TYPESET_STEPS: usize = 150_000;
/// The listing of a typeset document.
pub const MAX_TYPESET_LINES: usize = 100_000;
pub const MAX_TYPESET_BYTES: usize = 2 << 20;
/// SVG takes the most bytes for a judgment.
pub const MAX_PICTURE_BYTES: usize = 256 << 20;
/// The text of a result's type or value, and all that a program prints.
pub const MAX_PRINTED_BYTES: usize = 16 << 20;
pub const MAX_PRINTED_LINES: usize = 1_000_000;
/// Rule applications of an evaluation that is not recorded, and of one that is. `--max-steps` replaces both.
pub const DEFAULT_STEPS: u64 = 120_000_000;
pub const DEFAULT_RECORDED_STEPS: u64 = 40_000_000;
/// Unfinished rule applications. Tail calls count only if they are recorded.
pub const MAX_EVALUATION_DEPTH: usize = 1_000_000;
pub const MAX_EVALUATION_NODES: usize = 3_000_000;
/// Bindings, elements and components that an evaluation holds at one time.
pub const MAX_LIVE_CELLS: usize = 6_000_000;

pub const MAX_RULE_FILE_BYTES: usize = 256 << 10;
pub const MAX_EXTENDED_FILES: usize = 32;
pub const MAX_JUDGMENTS: usize = 200;
/// Of all sorts together. One that a sort has from a subsort counts again.
pub const MAX_ALTERNATIVES: usize = 3000;
/// Broken rules, after which the others are not read.
pub const MAX_RULE_ERRORS: usize = 20;
/// Of one sort, of one alternative or judgment, and of the productions that precedence expands to.
pub const MAX_LEVELS: usize = 40;
pub const MAX_ALTERNATIVE_SYMBOLS: usize = 60;
pub const MAX_GRAMMAR_POSITIONS: usize = 200_000;
pub const MAX_PREMISES: usize = 30;
pub const MAX_PATTERN_DEPTH: usize = 100;
/// Of one text that is read by a rule file's grammar.
pub const MAX_PARSED_TOKENS: usize = 1_000_000;
pub const MAX_PARSER_WORK: usize = 40_000_000;
pub const MAX_PARSER_WORK_IN_RULE: usize = 1_000_000;
/// Rules that a search tries. `--max-steps` replaces it.
pub const DEFAULT_SEARCH_STEPS: u64 = 5_000_000;
/// In units of about one visit to a term. It is counted, not timed, so that a verdict is the same on every machine.
pub const MAX_SEARCH_WORK: u64 = 120_000_000;
pub const MAX_SEARCH_BYTES: usize = 768 << 20;
pub const MAX_NEGATION_DEPTH: usize = 1000;
pub const MAX_TRACED_STEPS: usize = 10_000;

pub const MAX_WRITTEN_STEPS: usize = 500_000;
/// Ways to read the judgments of a built-in system that are tried in one written derivation.
pub const MAX_READING_WORK: usize = 200_000_000;

/// A class's ZIP file, and one within it or among the submissions.
pub const MAX_CLASS_ENTRIES: usize = 200_000;
pub const MAX_ARCHIVE_ENTRIES: usize = 20_000;
pub const MAX_ARCHIVE_BYTES: usize = 128 << 20;
/// What is unpacked of one of those, ZIP files within it included, and what is kept of all of them.
pub const MAX_UNPACKED_BYTES: usize = 32 << 20;
pub const MAX_KEPT_BYTES: usize = 512 << 20;
pub const MAX_ARCHIVE_DEPTH: usize = 3;

/// A bound that was passed. The input gets no verdict.
#[derive(Debug)]
pub struct Limit {
    pub message: String,
    pub span: Option<Span>,
    pub notes: Vec<String>,
}

/// Abandons the work up to the nearest [`guard`].
///
/// This unwinds, without the panic hook, so that checkers stay total functions that read like their rules.
#[cold]
pub fn exceed(message: String, span: Option<Span>) -> ! {
    Limit { message, span, notes: Vec::new() }.raise()
}

/// Like [`exceed`], with the bound written in place of the `{}` in the message.
#[cold]
pub fn exceed_count(most: usize, message: &str, span: Option<Span>) -> ! {
    exceed(message.replace("{}", &with_commas(most)), span)
}

#[inline]
pub fn check_depth(levels: usize, span: Span) {
    if levels >= MAX_DEPTH {
        exceed_count(MAX_DEPTH, "this is nested too deeply: its derivation has over {} levels", Some(span));
    }
}

pub fn check_shown(count: usize, most: usize, what: &str) {
    if count > most {
        exceed(too_many_to_show(most, what), None);
    }
}

pub fn too_many_to_show(most: usize, what: &str) -> String {
    format!(
        "over {} {what} are too many to show; pick a part with `--def` or `--at`, or fewer levels with `--depth`",
        with_commas(most)
    )
}

impl Limit {
    pub fn raise(self) -> ! {
        resume_unwind(Box::new(self))
    }
}

pub fn guard<T>(work: impl FnOnce() -> T) -> Result<T, Limit> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
        Ok(limit) => *limit,
        Err(panic) => resume_unwind(panic),
    })
}

/// Runs one level of a recursion whose depth the input decides, on a new stack segment if need be.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, level)
}
