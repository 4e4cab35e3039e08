//! The shapes of terms: type constructors, values, contexts and judgments.

/// How one kind of term is written. Forms are statics, and are equal only to themselves.
///
/// The pattern is notation (see `text::markup`) with a two-character hole for each argument:
///
/// | hole | argument |
/// |---|---|
/// | `$c`, `$d` | a judgment's input and output context |
/// | `$s` | its subject |
/// | `$i`, `$o` | its input and output type or value |
/// | `$0`…`$9` | a part, in parentheses if its form's level is lower than the digit |
/// | `$*` | all arguments that the other holes leave, with the separator between them |
/// | `$_` | a part that is not shown; these come first |
#[derive(Debug)]
pub struct Form {
    pub pattern: &'static str,
    pub separator: &'static str,
    /// How tightly the form binds, from 0 to 9.
    pub level: u8,
    /// The level that the items of `$*` need.
    pub item_level: u8,
    /// How many leading arguments decide whether two terms of this form agree.
    pub compared: usize,
    pub kind: FormKind,
    /// For a judgment whose subject is a term and not source text. Its last argument is hidden, and is `Term::HERE`
    /// if the subject also stands at the node's span.
    pub is_structural: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormKind {
    Plain,
    /// A judgment on a statement or definition: a good place to cut a tree.
    Landmark,
    /// The judgment on a whole program.
    Program,
    /// An earlier context and one more entry, whose first argument is its name.
    Context {
        letter: &'static str,
    },
    /// A value too large to repeat. Where it has no name it is `plain`, or is written out if that is empty.
    Named {
        letter: &'static str,
        plain: &'static str,
    },
    /// A constant that the legend explains.
    Defined {
        meaning: &'static str,
    },
    /// A name, which is hidden, and the text that declares it. To type it, its first word and the name will do.
    Declaration,
    /// Results and messages show its hidden argument instead.
    Rounded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hole {
    Context,
    OutputContext,
    Subject,
    Input,
    Output,
    Part(u8),
    List,
    Hidden,
}

#[derive(Clone, Copy)]
pub enum Segment {
    Notation { markup: &'static str, in_code: bool },
    Hole(Hole),
}

impl Form {
    pub const fn new(pattern: &'static str) -> Self {
        let kind = FormKind::Plain;
        Self {
            pattern,
            separator: "`, `",
            level: 9,
            item_level: 0,
            compared: usize::MAX,
            kind,
            is_structural: false,
        }
    }

    /// The pattern has the earlier context, then the entry in its brackets. Several entries share those, with the
    /// separator between them.
    pub const fn context(letter: &'static str, pattern: &'static str, separator: &'static str) -> Self {
        Self::new(pattern).items(separator, 0).kind(FormKind::Context { letter })
    }

    pub const fn defined(name: &'static str, meaning: &'static str) -> Self {
        Self::new(name).kind(FormKind::Defined { meaning })
    }

    pub const fn landmark(pattern: &'static str) -> Self {
        Self::new(pattern).kind(FormKind::Landmark)
    }

    pub const fn kind(self, kind: FormKind) -> Self {
        Self { kind, ..self }
    }

    pub const fn structural(self) -> Self {
        Self { is_structural: true, ..self }
    }

    pub const fn level(self, level: u8) -> Self {
        Self { level, ..self }
    }

    pub const fn items(self, separator: &'static str, item_level: u8) -> Self {
        Self { separator, item_level, ..self }
    }

    pub const fn compared(self, compared: usize) -> Self {
        Self { compared, ..self }
    }

    /// The letter of the short names that terms of this form get.
    pub fn letter(&self) -> Option<&'static str> {
        match self.kind {
            FormKind::Context { letter } | FormKind::Named { letter, .. } => Some(letter),
            _ => None,
        }
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + use<> {
        let mut rest = self.pattern;
        let mut in_code = false;
        std::iter::from_fn(move || {
            if let Some(after) = rest.strip_prefix('$') {
                rest = &after[1..];
                return Some(Segment::Hole(Hole::from_letter(after.as_bytes()[0])));
            }
            let (markup, after) = rest.split_at(rest.find('$').unwrap_or(rest.len()));
            let segment = Segment::Notation { markup, in_code };
            in_code ^= markup.bytes().filter(|&byte| byte == b'`').count() % 2 == 1;
            rest = after;
            (!markup.is_empty()).then_some(segment)
        })
    }

    /// A judgment as it reads without its contexts: `Γ ⊢ e : τ` as `e : τ`, and `type(e, ρ) = t` as `type(e) = t`.
    pub fn segments_without_contexts(&self) -> Vec<Segment> {
        let mut kept = Vec::new();
        for segment in self.segments() {
            match segment {
                // What joins a context to the part before it goes with it.
                Segment::Hole(hole) if hole.is_context() => drop(kept.pop()),
                _ => kept.push(segment),
            }
        }
        // The turnstile stays if it names the judgment, or if nothing else would show that this is one.
        let is_bare = kept.len() == 2 + usize::from(self.is_structural);
        if let Some(Segment::Notation { markup, .. }) = kept.first_mut() {
            *markup = markup.strip_prefix(" ⊢ ").filter(|_| !is_bare).unwrap_or(markup.trim_start());
        }
        kept
    }

    pub fn holes(&self) -> impl Iterator<Item = Hole> + use<> {
        self.segments().filter_map(|segment| match segment {
            Segment::Hole(hole) => Some(hole),
            Segment::Notation { .. } => None,
        })
    }
}

impl Hole {
    pub fn is_context(self) -> bool {
        matches!(self, Self::Context | Self::OutputContext)
    }

    fn from_letter(letter: u8) -> Self {
        match letter {
            b'c' => Self::Context,
            b'd' => Self::OutputContext,
            b's' => Self::Subject,
            b'i' => Self::Input,
            b'o' => Self::Output,
            b'*' => Self::List,
            b'_' => Self::Hidden,
            digit => Self::Part(digit - b'0'),
        }
    }
}

impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Form {}

impl std::hash::Hash for Form {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}
