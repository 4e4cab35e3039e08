//! One alternative of a production: its symbols, lists, class or binders, and its constructor.

use rustc_hash::FxHashMap;

use super::pieces::dotted;
use super::remarks::Remarks;
use super::{
    Abbreviation, Alternative, Associativity, Binder, Case, Constructor, ConstructorId, Grammar, Leaf,
    MAX_SORTS, Metavariable, Piece, PieceKind, Sort, SortId, SortKind, Symbol, SymbolKind, TerminalId,
};
use crate::derivation::Failure;
use crate::limits::MAX_ALTERNATIVE_SYMBOLS;
use crate::rulefile::frame::Snippet;
use crate::rulefile::{Checked, refuse};
use crate::source::Span;

const CLASSES: &str = "there are `<name>`, `<lowercase name>`, `<uppercase name>`, `<'name>`, `<integer>`, \
    `<natural>`, `<string>`, `<character>`, `<nothing>`, `<map x : τ>` and `<set φ>`";

#[derive(Default)]
pub(super) struct Declarer {
    pub grammar: Grammar,
    /// By the terminals of their notation, with `None` for each hole.
    pub shapes: FxHashMap<Vec<Option<TerminalId>>, ConstructorId>,
    /// Each sort with one that is an alternative of it.
    pub inclusions: Vec<(SortId, SortId)>,
}

/// The symbols of a notation, and where its metavariables are.
pub(super) struct Notation {
    pub symbols: Vec<Symbol>,
    pub parts: Vec<Part>,
}

pub(super) struct Part {
    pub metavariable: Metavariable,
    pub hole: usize,
    pub of_item: Option<usize>,
    pub is_listed: bool,
}

#[derive(Default)]
pub(super) struct Level {
    pub alternatives: Vec<Alternative>,
    pub written: Vec<Vec<Piece>>,
    pub associativity: Associativity,
}

impl Declarer {
    pub fn new_sort(&mut self, kind: SortKind, span: Span) -> Checked<SortId> {
        if self.grammar.sorts.len() == MAX_SORTS {
            return refuse(
                span,
                format!("a grammar has at most {} sorts, its lists included", MAX_SORTS - 2),
            );
        }
        self.grammar.sorts.push(Sort { kind, span, ..Sort::default() });
        Ok(self.grammar.sorts.len() - 1)
    }

    pub fn alternative(
        &mut self,
        sort: SortId,
        text: &Snippet,
        remarks: &Remarks,
        level: &mut Level,
    ) -> Checked<()> {
        let class = text.text.strip_prefix('<').and_then(|inside| inside.strip_suffix('>'));
        let is_class = |inside: &&str| {
            let is_one_word = inside.len() > 3
                && inside.chars().all(char::is_alphabetic)
                && !self.grammar.stems.contains_key(*inside);
            is_one_word || inside.ends_with("name") || is_context_class(inside)
        };
        let pieces = match class.filter(is_class) {
            Some("nothing") => Vec::new(),
            Some(_) => {
                level.written.push(self.class(sort, &text.part(1..text.text.len() - 1), remarks)?);
                return Ok(());
            }
            None => self.grammar.pieces(text)?,
        };
        let notation = self.notation(&pieces, remarks.is_nonempty)?;
        level.written.push(pieces);
        let kinds: Vec<_> = notation.symbols.iter().map(|symbol| symbol.kind).collect();
        let shown = |terminal| self.grammar.terminals.shown(terminal);
        match kinds[..] {
            _ if remarks.means.is_some() => {
                level.alternatives.push(self.abbreviation(Some(sort), notation, remarks)?)
            }
            _ if remarks.is_hole && notation.holes() == 0 => {
                // It is not the `[]` of lists, though it may look so.
                let constructors = &mut self.grammar.constructors;
                constructors.push(Constructor {
                    is_hole: true,
                    uses: vec![(sort, Vec::new())],
                    ..Constructor::default()
                });
                level.alternatives.push(Alternative::new(constructors.len() - 1, notation.symbols, sort))
            }
            [SymbolKind::Hole(included)] => self.inclusions.push((sort, included)),
            [SymbolKind::Terminal(opening), SymbolKind::Hole(inside), SymbolKind::Terminal(closing)]
                if inside == sort
                    && (remarks.is_brackets || (shown(opening), shown(closing)) == ("(", ")")) =>
            {
                self.grammar.sorts[sort].brackets.push([opening, closing])
            }
            _ if remarks.is_brackets => {
                return refuse(text.span(), "`brackets` are two symbols around the sort's own metavariable");
            }
            _ => {
                let alternative = self.phrase(sort, notation.symbols.clone());
                self.binds(&alternative, &notation.parts, &remarks.binds)?;
                level.alternatives.push(alternative);
            }
        }
        Ok(())
    }

    /// What stands in `<…>`. Returns it as the sheet shows it.
    fn class(&mut self, sort: SortId, text: &Snippet, remarks: &Remarks) -> Checked<Vec<Piece>> {
        let piece = |word: &str| Piece {
            kind: PieceKind::Class(word.to_owned()),
            span: text.span(),
            is_spaced: false,
        };
        let name = |case, prefix: &str| Leaf::Name { class: sort, case, prefix: prefix.to_owned() };
        let words = text.text.split_whitespace().collect::<Vec<_>>().join(" ");
        let leaf = match words.as_str() {
            "lowercase name" => name(Case::Lower, ""),
            "uppercase name" => name(Case::Upper, ""),
            "integer" => Leaf::Integer,
            "natural" => Leaf::Natural,
            "string" => Leaf::String,
            "character" => Leaf::Character,
            class if is_context_class(class) => {
                let (pieces, is_set) = (self.grammar.pieces(&text.after(3))?, class.starts_with("set"));
                let symbols = self.notation(&pieces, false)?.symbols;
                let holes =
                    symbols.iter().filter(|symbol| matches!(symbol.kind, SymbolKind::Hole(_))).count();
                if holes == 0 || !is_set && holes == 1 && symbols.len() > 1 {
                    let failure = Failure::new(text.span(), "an entry needs declared metavariables");
                    return Err(Box::new(
                        failure.help("write it as in `<map x : τ>`, key first, or `<set φ>`"),
                    ));
                }
                let empty =
                    remarks.empty.as_ref().map_or("∅", |empty| empty.text.trim_matches('"')).to_owned();
                let entry = self.item(symbols, text.span())?;
                self.grammar.sorts[sort].kind = SortKind::Context { entry, is_set, empty };
                return Ok(pieces);
            }
            class => match class
                .strip_suffix("name")
                .filter(|prefix| !prefix.contains(|c: char| c.is_alphanumeric() || c.is_whitespace()))
            {
                Some(prefix) => name(Case::Any, prefix),
                None => {
                    return Err(Box::new(Failure::new(text.span(), "there is no such class").help(CLASSES)));
                }
            },
        };
        self.grammar.name_sorts |= u128::from(matches!(leaf, Leaf::Name { .. })) << sort;
        self.grammar.sorts[sort].leaves.push(leaf);
        Ok(vec![piece(&words)])
    }

    /// The sort of a list's items or a context's entries.
    fn item(&mut self, symbols: Vec<Symbol>, span: Span) -> Checked<SortId> {
        if let [Symbol { kind: SymbolKind::Hole(sort), .. }] = symbols[..] {
            return Ok(sort);
        }
        let is_same = |own: &Sort| {
            own.stems.is_empty()
                && matches!(&own.alternatives[..], [only] if only.symbols[1..] == symbols[1..] && only.symbols[0].kind == symbols[0].kind)
        };
        if let Some(known) = self.grammar.sorts.iter().position(is_same) {
            return Ok(known);
        }
        let sort = self.new_sort(SortKind::Phrases, span)?;
        let alternative = self.phrase(sort, symbols);
        self.grammar.sorts[sort].alternatives.push(alternative);
        Ok(sort)
    }

    /// Each list becomes one hole, of a sort of its own.
    pub fn notation(&mut self, pieces: &[Piece], is_nonempty: bool) -> Checked<Notation> {
        if let Some(piece) = pieces.get(MAX_ALTERNATIVE_SYMBOLS) {
            return refuse(piece.span, format!("a notation has at most {MAX_ALTERNATIVE_SYMBOLS} symbols"));
        }
        let (mut notation, mut next) = (Notation { symbols: Vec::new(), parts: Vec::new() }, 0);
        for dots in (0..pieces.len()).filter(|&position| pieces[position].kind == PieceKind::Dots) {
            let list = dotted(pieces, dots, next)?;
            notation.extend(&pieces[next..list.whole.start]);
            let [first, last] = [list.first, list.last].map(|item| {
                let mut own = Notation { symbols: Vec::new(), parts: Vec::new() };
                own.extend(&pieces[item]);
                own
            });
            let is_tight = list.whole.start > 0 && list.whole.end == pieces.len();
            let (hole, is_compound) = (notation.holes(), first.symbols.len() > 1);
            let listed = |part: Part| Part {
                hole,
                of_item: is_compound.then_some(part.hole),
                is_listed: true,
                ..part
            };
            notation.parts.extend(first.parts.into_iter().chain(last.parts).map(listed));
            let (item, least) =
                (self.item(first.symbols, pieces[dots].span)?, list.least.max(is_nonempty.into()));
            let sort = self.new_sort(
                SortKind::List { item, separator: list.separator, least, is_tight },
                pieces[dots].span,
            )?;
            notation.symbols.push(Symbol {
                kind: SymbolKind::Hole(sort),
                is_spaced: pieces[list.whole.start].is_spaced,
                before: None,
            });
            next = list.whole.end;
        }
        notation.extend(&pieces[next..]);
        Ok(notation)
    }

    pub fn phrase(&mut self, sort: SortId, symbols: Vec<Symbol>) -> Alternative {
        let constructors = &mut self.grammar.constructors;
        let constructor = *self.shapes.entry(shape(&symbols)).or_insert_with(|| {
            constructors.push(Constructor::default());
            constructors.len() - 1
        });
        let alternative = Alternative::new(constructor, symbols, sort);
        constructors[constructor].uses.push((sort, alternative.holes().collect()));
        alternative
    }

    pub fn abbreviation(
        &mut self,
        sort: Option<SortId>,
        notation: Notation,
        remarks: &Remarks,
    ) -> Checked<Alternative> {
        let meaning = remarks.means.clone().expect("it has `means`");
        let parts: Vec<_> = notation.parts.iter().map(|part| part.metavariable.clone()).collect();
        let is_repeated = (1..parts.len()).any(|index| parts[..index].contains(&parts[index]));
        if is_repeated || notation.parts.iter().any(|part| part.is_listed) {
            return refuse(
                meaning.span(),
                "before `means`, each metavariable stands once, and there are no dots",
            );
        }
        let grammar = &mut self.grammar;
        let abbreviation = Some(grammar.abbreviations.len());
        grammar.abbreviations.push(Abbreviation { parts, meaning, sort });
        grammar.constructors.push(Constructor { abbreviation, ..Constructor::default() });
        Ok(Alternative::new(grammar.constructors.len() - 1, notation.symbols, sort.unwrap_or_default()))
    }

    fn binds(&mut self, alternative: &Alternative, parts: &[Part], clauses: &[Snippet]) -> Checked<()> {
        let mut pairs = Vec::new();
        for clause in clauses {
            let Some((names, scopes)) = clause.around("in") else {
                return refuse(clause.span(), "write this as in `binds x in e`");
            };
            let (names, scopes) = (self.mentioned(parts, &names)?, self.mentioned(parts, &scopes)?);
            pairs.extend(
                names.iter().flat_map(|&name| scopes.iter().map(move |&scope| (name, scope, clause))),
            );
        }

        for &(name, scope, clause) in &pairs {
            // The names of a list that reach beyond it reach into all its items too, as those of a `letrec` do.
            let leaves_its_list =
                pairs.iter().any(|&(other, scope, _)| std::ptr::eq(other, name) && scope.hole != name.hole);
            let (constructor, binder) = match (name.of_item, scope.of_item) {
                _ if name.hole != scope.hole || leaves_its_list && name.of_item != scope.of_item => (
                    alternative.constructor,
                    Binder { part: name.hole, of_item: name.of_item, scope: scope.hole },
                ),
                (Some(part), Some(scope)) if part != scope => {
                    let list = alternative.holes().nth(name.hole).unwrap_or_default();
                    let SortKind::List { item, .. } = self.grammar.sorts[list].kind else { continue };
                    (
                        self.grammar.sorts[item].alternatives[0].constructor,
                        Binder { part, of_item: None, scope },
                    )
                }
                _ => return refuse(clause.span(), "a name is bound in another part than its own"),
            };
            let binders = &mut self.grammar.constructors[constructor].binders;
            binders.extend((!binders.contains(&binder)).then_some(binder));
        }
        Ok(())
    }

    /// The parts that a list of metavariables means.
    pub fn mentioned<'p>(&self, parts: &'p [Part], list: &Snippet) -> Checked<Vec<&'p Part>> {
        let list = Snippet { text: list.text.replace(',', " "), start: list.start };
        let words = list.words().filter(|(_, word)| !matches!(*word, "..." | "…" | "and"));
        let find = |(range, word)| {
            let wanted = Metavariable::read(word, &self.grammar.stems).map(|(wanted, _)| wanted);
            let is_meant = |part: &&Part| {
                let own = &part.metavariable;
                wanted.as_ref().is_some_and(|wanted| {
                    own == wanted
                        || part.is_listed
                            && own.stem == wanted.stem
                            && (wanted.index.is_empty() || Metavariable::is_index_letter(&wanted.index))
                })
            };
            let (mut meant, span) = (parts.iter().filter(is_meant), list.part(range).span());
            match meant.next() {
                None => {
                    let failure = Failure::new(span, format!("`{word}` is no metavariable of this notation"));
                    Err(Box::new(
                        failure.note("a `|` starts another alternative, unless it is written `\"|\"`"),
                    ))
                }
                Some(first) if meant.any(|other| other.hole != first.hole) => {
                    let failure = Failure::new(span, format!("the notation has several `{word}`"));
                    Err(Box::new(failure.help(format!("tell them apart there, as `{word}1` and `{word}2`"))))
                }
                Some(first) => Ok(first),
            }
        };
        words.map(find).collect()
    }
}

fn is_context_class(class: &str) -> bool {
    matches!(class.split_once(char::is_whitespace), Some(("map" | "set", _)))
}

pub fn shape(symbols: &[Symbol]) -> Vec<Option<TerminalId>> {
    let terminal = |symbol: &Symbol| match symbol.kind {
        SymbolKind::Terminal(terminal) => Some(terminal),
        SymbolKind::Hole(_) => None,
    };
    symbols.iter().map(terminal).collect()
}

impl Notation {
    pub fn holes(&self) -> usize {
        self.parts.last().map_or(0, |part| part.hole + 1)
    }

    fn extend(&mut self, pieces: &[Piece]) {
        for piece in pieces {
            let kind = match &piece.kind {
                PieceKind::Terminal(terminal) => SymbolKind::Terminal(*terminal),
                PieceKind::Hole(metavariable) => {
                    let (hole, metavariable) = (self.holes(), metavariable.clone());
                    self.parts.push(Part { metavariable, hole, of_item: None, is_listed: false });
                    SymbolKind::Hole(self.parts[self.parts.len() - 1].metavariable.sort)
                }
                PieceKind::Dots | PieceKind::Class(_) => continue,
            };
            self.symbols.push(Symbol { kind, is_spaced: piece.is_spaced, before: None });
        }
    }
}

impl Alternative {
    pub(super) fn new(constructor: ConstructorId, symbols: Vec<Symbol>, owner: SortId) -> Self {
        Self {
            constructor,
            symbols,
            owner,
            level: 1,
            own_level: 1,
            associativity: Associativity::Unsaid,
            reaches_right: false,
            absorbs: Vec::new(),
            any_operator: None,
        }
    }
}
