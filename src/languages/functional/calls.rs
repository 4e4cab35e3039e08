//! The calls that are under way, kept to say what led to an error.

use super::{Id, Value};

/// Places of calls that are remembered, so that any number of calls takes constant space.
const REMEMBERED: usize = 8;

pub struct Call<K> {
    pub site: Id<K>,
    /// What the body is evaluated in, and so the arguments.
    pub environment: Value,
}

/// The latest call from each place with the count of them all, innermost first.
pub struct Calls<K> {
    pub by_site: Vec<(Call<K>, u64)>,
    pub has_more: bool,
}

impl<K> Default for Calls<K> {
    fn default() -> Self {
        Self { by_site: Vec::new(), has_more: false }
    }
}

impl<K> Calls<K> {
    /// Adds a call inside all the others.
    #[inline(never)]
    pub fn add_tail_call(&mut self, call: Call<K>) {
        let place = self.by_site.iter().position(|known| known.0.site == call.site);
        match place {
            Some(0) => self.by_site[0] = (call, self.by_site[0].1 + 1),
            _ => {
                let earlier = place.map_or(0, |place| self.by_site.remove(place).1);
                self.by_site.insert(0, (call, earlier + 1));
                self.has_more |= self.by_site.len() > REMEMBERED;
                self.by_site.truncate(REMEMBERED);
            }
        }
    }

    /// Adds, outside all the others, a call and the tail calls that led to it.
    #[cold]
    #[inline(never)]
    pub fn add_unfinished(&mut self, call: Option<Call<K>>, earlier: Option<Box<Self>>) {
        let earlier = earlier.map(|earlier| *earlier).unwrap_or_default();
        self.has_more |= earlier.has_more;
        for (call, count) in call.map(|call| (call, 1)).into_iter().chain(earlier.by_site) {
            match self.by_site.iter().position(|known| known.0.site == call.site) {
                Some(place) => self.by_site[place].1 += count,
                None if self.by_site.len() < REMEMBERED => self.by_site.push((call, count)),
                None => self.has_more = true,
            }
        }
    }
}
