//! The forms of judgments, and the role of each of their parts.

use super::notation::Declarer;
use super::{ANYTHING, Alternative, Constructor, Grammar, Judgment, Role, Side, SortId, SymbolKind, remarks};
use crate::limits::MAX_JUDGMENTS;
use crate::rulefile::{Checked, frame, refuse};

impl Declarer {
    pub fn judgment(&mut self, declared: &frame::Judgment) -> Checked<()> {
        let (text, remarks) = remarks::of_judgment(&declared.notation);
        if self.grammar.judgments.len() + self.grammar.judgment_abbreviations.len() == MAX_JUDGMENTS {
            return refuse(text.span(), format!("a rule file has at most {MAX_JUDGMENTS} judgments"));
        }
        let pieces = self.grammar.pieces(&text)?;
        let notation = self.notation(&pieces, false)?;
        if remarks.means.is_some() {
            let abbreviation = self.abbreviation(None, notation, &remarks)?;
            self.grammar.judgment_abbreviations.push(abbreviation);
            return Ok(());
        }
        if notation.symbols.len() == notation.holes() || notation.holes() == 0 {
            return refuse(
                text.span(),
                "a judgment needs a declared metavariable, and a word or a sign of its own",
            );
        }
        let outputs = remarks.gives.as_ref().map(|list| self.mentioned(&notation.parts, list)).transpose()?;
        let outputs: Vec<_> = outputs.into_iter().flatten().map(|part| part.hole).collect();
        let grammar = &mut self.grammar;
        let has = |sign: &str| {
            let is_it = |kind| matches!(kind, SymbolKind::Terminal(own) if grammar.terminals.shown(own).starts_with(sign));
            notation.symbols.iter().position(|symbol| is_it(symbol.kind))
        };
        let before_turnstile = notation.symbols[..has("⊢").or(has("⊨")).unwrap_or(0)].iter();
        let contexts = before_turnstile.filter(|symbol| matches!(symbol.kind, SymbolKind::Hole(_))).count();
        let side = remarks.side.or(has("↑").map(|_| Side::Infers)).or(has("↓").map(|_| Side::Checks));
        let alternative = Alternative::new(grammar.constructors.len(), notation.symbols, ANYTHING);
        let role = |part| match part {
            _ if outputs.contains(&part) => Role::Output,
            _ if part < contexts => Role::Context,
            _ => Role::Input,
        };
        let sorts: Vec<_> = alternative.holes().collect();
        let mut roles: Vec<_> = (0..sorts.len()).map(role).collect();
        let inputs = || (0..sorts.len()).filter(|&part| roles[part] == Role::Input);
        let subject = inputs().find(|&part| !grammar.is_context(sorts[part])).or(inputs().next());
        if let Some(subject) = subject.or(roles.iter().rposition(|&role| role == Role::Context)) {
            roles[subject] = Role::Subject;
        }
        let kinds = |own: &Alternative| own.symbols.iter().map(|symbol| symbol.kind).collect::<Vec<_>>();
        // A file may declare a judgment again, to add rules to it.
        if let Some(earlier) =
            grammar.judgments.iter_mut().find(|own| kinds(&own.alternative) == kinds(&alternative))
        {
            if remarks.gives.is_some() {
                earlier.roles = roles;
            }
            earlier.sentence =
                declared.sentence.as_ref().map_or(earlier.sentence.clone(), |own| own.text.clone());
            return Ok(());
        }
        grammar
            .constructors
            .push(Constructor { judgment: Some(grammar.judgments.len()), ..Constructor::default() });
        let sentence = declared.sentence.as_ref().map(|sentence| sentence.text.clone()).unwrap_or_default();
        grammar.judgments.push(Judgment { alternative, pieces, roles, side, sentence, span: text.span() });
        Ok(())
    }
}

impl Judgment {
    pub fn subject(&self) -> Option<usize> {
        self.roles.iter().position(|&role| role == Role::Subject)
    }

    pub fn parts_in(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(move |&part| self.roles[part] == role)
    }

    pub fn sorts_in(&self, role: Role) -> impl Iterator<Item = SortId> {
        self.alternative.holes().zip(&self.roles).filter(move |(_, own)| **own == role).map(|(sort, _)| sort)
    }

    /// The last word or sign before the first output that is no bracket, with its position among the symbols.
    pub fn relation<'g>(&self, grammar: &'g Grammar) -> Option<(usize, &'g str)> {
        self.relation_before(grammar, self.parts_in(Role::Output).next()?)
    }

    fn relation_before<'g>(&self, grammar: &'g Grammar, part: usize) -> Option<(usize, &'g str)> {
        let (mut inputs, mut relation) = (part, None);
        for (position, symbol) in self.alternative.symbols.iter().enumerate() {
            match symbol.kind {
                SymbolKind::Hole(_) if inputs == 0 => break,
                SymbolKind::Hole(_) => inputs -= 1,
                SymbolKind::Terminal(own) if "⟨(<[{".contains(grammar.terminals.shown(own)) => {}
                SymbolKind::Terminal(own) => relation = Some((position, grammar.terminals.shown(own))),
            }
        }
        relation
    }

    pub fn is_typing(&self, grammar: &Grammar) -> bool {
        self.side == Some(Side::Infers)
            || self.relation(grammar).is_some_and(|(_, sign)| matches!(sign, ":" | "::"))
    }

    pub fn is_evaluation(&self, grammar: &Grammar) -> bool {
        self.relation(grammar).is_some_and(|(_, sign)| matches!(sign, "⇓" | "evalto"))
    }

    /// What a sentence says that the subject does, if the sign is a customary one.
    pub fn verb(&self, grammar: &Grammar) -> Option<&'static str> {
        let is_about_subject = self.sorts_in(Role::Input).all(|own| grammar.is_context(own))
            && self.parts_in(Role::Output).count() == 1;
        let verb = if self.is_typing(grammar) {
            Some("has type")
        } else {
            self.is_evaluation(grammar).then_some("evaluates to")
        };
        verb.filter(|_| is_about_subject && !self.sorts_in(Role::Output).any(|own| grammar.is_context(own)))
    }
}

impl Grammar {
    /// The arrow of a step. A label may stand before it.
    pub fn relation_of_steps(&self, judgment: usize) -> Option<(usize, &str)> {
        let first = self.transitions(judgment)?.into_iter().map(|(_, output)| output).min()?;
        self.judgments[judgment].relation_before(self, first)
    }

    /// For a judgment that gives what its next step takes: each input that changes, with the output that it becomes.
    pub fn transitions(&self, judgment: usize) -> Option<Vec<(usize, usize)>> {
        let own = &self.judgments[judgment];
        let sorts: Vec<_> = own.alternative.holes().collect();
        let mut inputs: Vec<_> = [Role::Subject, Role::Input, Role::Context]
            .into_iter()
            .flat_map(|role| own.parts_in(role))
            .collect();
        let pair = |output: usize| {
            let input = inputs.iter().position(|&input| self.is_subsort(sorts[output], sorts[input]))?;
            Some((inputs.remove(input), output))
        };
        let pairs: Vec<_> = own.parts_in(Role::Output).filter_map(pair).collect();
        pairs.iter().any(|&(input, _)| Some(input) == own.subject()).then_some(pairs)
    }
}
