//! Whether the names that steps take for fresh are fresh in the whole tree.
//!
//! A marker has seen to it that such a name is new to its own step. If the name is free in the step's conclusion, it
//! must also be new to the root, and no other step may choose it. A name that the conclusion binds or drops cannot meet
//! those of other branches, so two branches may choose it alike.

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::Outline;
use super::verdict::{Ruling, StaleName};
use crate::limits::deep;
use crate::system::marker::{Claim, FreshName, Marker};

pub fn stale_names(
    marker: &mut dyn Marker,
    outline: &Outline,
    rulings: &[Ruling],
    root: usize,
) -> Vec<StaleName> {
    let mut walk = Walk {
        outline,
        rulings,
        escaped: Vec::new(),
        chooser: FxHashMap::default(),
        confined_below: FxHashMap::default(),
        visits: FxHashMap::default(),
        stale: Vec::new(),
    };
    walk.step(root);

    let (root, mut stale) = (outline.claim(root, marker), walk.stale);
    let given = walk.escaped.into_iter().filter(|&(name, _)| marker.is_given(name, root));
    stale.extend(given.map(|(name, step)| StaleName { step, name, rival: None }));

    let mut blamed = FxHashSet::default();
    stale.retain(|stale| blamed.insert(stale.step));
    stale
}

struct Walk<'a> {
    outline: &'a Outline,
    rulings: &'a [Ruling],
    /// Each name that has escaped so far, with the first step that chose it: in order, and by name.
    escaped: Vec<(Claim, usize)>,
    chooser: FxHashMap<Claim, usize>,
    /// The steps between here and the root that have chosen a name and keep it to themselves.
    confined_below: FxHashMap<Claim, Vec<usize>>,
    visits: FxHashMap<usize, u8>,
    stale: Vec<StaleName>,
}

impl Walk<'_> {
    fn step(&mut self, step: usize) {
        // The second visit to a cited derivation finds each of its names chosen twice, so a third would add nothing.
        let visits = self.visits.entry(step).or_default();
        if *visits == 2 {
            return;
        }
        *visits += 1;

        let chosen: &[FreshName] = match &self.rulings[step] {
            Ruling::Instance(_, fit) => &fit.fresh_names,
            Ruling::Citation(cited) => return deep(|| self.step(*cited)),
            Ruling::Open(_) | Ruling::Wrong(_) => &[],
        };
        for &FreshName { name, escapes } in chosen {
            match escapes {
                true => self.let_escape(name, step),
                false => self.confined_below.entry(name).or_default().push(step),
            }
        }

        for &premise in &self.outline.steps[step].premises {
            deep(|| self.step(premise));
        }

        for confined in chosen.iter().filter(|chosen| !chosen.escapes) {
            self.confined_below.entry(confined.name).or_default().pop();
        }
    }

    fn let_escape(&mut self, name: Claim, step: usize) {
        let below = self.confined_below.get(&name).and_then(|steps| steps.last());
        match self.chooser.get(&name).or(below) {
            Some(&rival) => self.stale.push(StaleName { step, name, rival: Some(rival) }),
            None => {
                self.chooser.insert(name, step);
                self.escaped.push((name, step));
            }
        }
    }
}
