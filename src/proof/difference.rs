//! The smallest part in which a written judgment differs from the one that is needed.

use crate::derivation::Failure;
use crate::source::Passage;
use crate::system::marker::{Anatomy, Claim, Marker};
use crate::text::quoted;

pub struct Difference {
    /// The part of the judgment that it is in, unless it is the whole.
    part: Option<usize>,
    written: Claim,
    kind: Kind,
}

enum Kind {
    Needs(Claim),
    /// These three are about a context.
    Lacks(Claim),
    Extra(Claim),
    Order,
}

impl Difference {
    pub fn find(marker: &mut dyn Marker, written: Claim, needed: Claim) -> Option<Self> {
        (!marker.agree(written, needed)).then(|| Self::between(marker, written, needed))
    }

    /// For two judgments that do not agree.
    pub fn between(marker: &mut dyn Marker, mut written: Claim, mut needed: Claim) -> Self {
        let mut part = None;
        loop {
            let (own, other) = match (marker.anatomy(written), marker.anatomy(needed)) {
                (Anatomy::Compound(form, own), Anatomy::Compound(its, other))
                    if (form, own.len()) == (its, other.len()) =>
                {
                    (own, other)
                }
                (Anatomy::Context(own), Anatomy::Context(other)) => {
                    match Self::of_contexts(marker, &own, &other) {
                        Ok(kind) => return Self { part, written, kind },
                        Err(entries) => {
                            [written, needed] = entries;
                            continue;
                        }
                    }
                }
                _ => break,
            };
            let differing: Vec<_> =
                (0..own.len()).filter(|&index| !marker.agree(own[index], other[index])).collect();
            let index = match differing[..] {
                [first, ..] if part.is_none() => first,
                [only] => only,
                _ => break,
            };
            part = part.or(Some(index));
            (written, needed) = (own[index], other[index]);
        }
        Self { part, written, kind: Kind::Needs(needed) }
    }

    /// Or else the two entries, if one stands in the other's place.
    fn of_contexts(marker: &mut dyn Marker, own: &[Claim], other: &[Claim]) -> Result<Kind, [Claim; 2]> {
        let same = own.iter().zip(other).take_while(|&(&first, &second)| marker.agree(first, second)).count();
        let (mut extra, mut lacking) = (own[same..].to_vec(), Vec::new());
        for &entry in &other[same..] {
            match extra.iter().position(|&own| marker.agree(own, entry)) {
                Some(index) => drop(extra.remove(index)),
                None => lacking.push(entry),
            }
        }
        match (&extra[..], &lacking[..]) {
            (&[written], &[needed]) => Err([written, needed]),
            (_, &[entry, ..]) => Ok(Kind::Lacks(entry)),
            (&[entry, ..], _) => Ok(Kind::Extra(entry)),
            _ => Ok(Kind::Order),
        }
    }

    /// `whose` names the judgment, and `demand` leads up to what is needed, as `T-If needs` does.
    pub fn in_words(&self, marker: &mut dyn Marker, whose: &str, demand: &str) -> String {
        let mut words = |claim| quoted(&marker.words(claim));
        match self.kind {
            Kind::Needs(needed) if self.part.is_none() => {
                format!("{whose} is {}, but {demand} {}", words(self.written), words(needed))
            }
            Kind::Needs(needed) => {
                format!("{whose} has {} where {demand} {}", words(self.written), words(needed))
            }
            Kind::Lacks(entry) => format!("the context of {whose} lacks {}", words(entry)),
            Kind::Extra(entry) => {
                format!("the context of {whose} has {}, which does not belong there", words(entry))
            }
            Kind::Order => format!("the context of {whose} has its entries in another order than {demand}"),
        }
    }

    /// Adds a label on the part of the judgment.
    pub fn point_at(&self, marker: &mut dyn Marker, judgment: Passage, failure: Failure) -> Failure {
        let detail = if let Kind::Extra(entry) = self.kind { entry } else { self.written };
        let (whole, exact) = self
            .part
            .and_then(|part| marker.place(judgment, part, detail))
            .unwrap_or((judgment.span(), None));
        let mut words = |claim| quoted(&marker.words(claim));
        let label = match self.kind {
            Kind::Needs(needed) if exact.is_some() || self.part.is_none() => {
                format!("should be {}", words(needed))
            }
            Kind::Needs(needed) => format!("a {} in this should be {}", words(self.written), words(needed)),
            Kind::Lacks(entry) => format!("{} is missing here", words(entry)),
            Kind::Extra(entry) => format!("{} does not belong here", words(entry)),
            Kind::Order => "in another order".to_owned(),
        };
        failure.related(exact.unwrap_or(whole), label)
    }
}
