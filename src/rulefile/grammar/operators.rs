//! `e op e`, where the operators have levels of their own: it becomes one alternative for each of those levels.

use super::notation::Declarer;
use super::{Alternative, Associativity, Sort, SortId, SortKind, SymbolKind};
use crate::limits::MAX_LEVELS;
use crate::rulefile::{Checked, refuse};

fn has_levels_of_operators(sort: &Sort) -> bool {
    let is_operator = |own: &Alternative| own.holes().next().is_none();
    let has_levels =
        sort.written.len() > 1 || sort.written.iter().any(|own| own.associativity != Associativity::Unsaid);
    has_levels
        && sort.leaves.is_empty()
        && !sort.alternatives.is_empty()
        && sort.alternatives.iter().all(is_operator)
}

impl Declarer {
    pub fn spread_operators(&mut self, sort: SortId) -> Checked<()> {
        for index in 0..self.grammar.sorts[sort].alternatives.len() {
            let sorts = &self.grammar.sorts;
            let general = sorts[sort].alternatives[index].clone();
            let operators = general.holes().find(|&own| has_levels_of_operators(&sorts[own]));
            let Some(operators) = operators.filter(|_| general.is_open(sort)) else { continue };
            let (span, added) = (sorts[sort].span, sorts[operators].written.len() as u8 - 1);
            let highest = sorts[sort].alternatives.iter().map(|own| own.level).max().unwrap_or(0);
            if usize::from(highest + added) > MAX_LEVELS {
                return refuse(span, format!("a sort has at most {MAX_LEVELS} levels"));
            }
            let place = |own: &mut Alternative, level| (own.level, own.own_level) = (level, level);
            for own in
                self.grammar.sorts[sort].alternatives.iter_mut().filter(|own| own.level > general.level)
            {
                place(own, own.level + added);
            }
            for level in 0..=added {
                let some = self.new_sort(SortKind::Phrases, span)?;
                let on_level =
                    self.grammar.sorts[operators].alternatives.iter().filter(|own| own.level == level + 1);
                for operator in on_level.cloned().collect::<Vec<_>>() {
                    let operator = self.phrase(some, operator.symbols);
                    self.grammar.sorts[some].alternatives.push(operator);
                }
                let mut special = general.clone();
                special
                    .symbols
                    .iter_mut()
                    .filter(|own| own.kind == SymbolKind::Hole(operators))
                    .for_each(|own| own.kind = SymbolKind::Hole(some));
                match self.grammar.sorts[operators].written[usize::from(level)].associativity {
                    Associativity::Unsaid => {}
                    own => special.associativity = own,
                }
                place(&mut special, general.level + level);
                self.grammar.sorts[sort].alternatives.push(special);
            }
            let general = &mut self.grammar.sorts[sort].alternatives[index];
            place(general, general.level + added);
            (general.any_operator, general.associativity) = (Some(operators), Associativity::Neither);
        }
        Ok(())
    }
}
