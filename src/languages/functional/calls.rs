//! The calls that are under way, kept to say what led to an error.

use rustc_hash::FxHashMap;

use super::{Id, Value};

/// Different tail calls that are remembered for one level, so that they take constant space.
const REMEMBERED: usize = 8;

pub struct Call<K> {
    pub site: Id<K>,
    /// What the body is evaluated in, and so the arguments.
    pub environment: Value,
    /// How many unfinished calls from this site it stands for.
    pub count: u64,
}

pub struct Calls<K>(Vec<Call<K>>);

impl<K> Calls<K> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    #[inline]
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// The calls since `mark` are tail calls that this one continues.
    #[inline]
    pub fn enter(&mut self, mark: usize, site: Id<K>, environment: Value) {
        let mut count = 1;
        if let Some(earlier) = self.0[mark..].iter().position(|call| call.site == site) {
            count += self.0.remove(mark + earlier).count;
        } else if self.0.len() - mark == REMEMBERED {
            self.0.remove(mark + 1);
        }
        self.0.push(Call { site, environment, count });
    }

    #[inline]
    pub fn leave(&mut self, mark: usize) {
        while self.0.len() > mark {
            self.0.pop();
        }
    }

    /// The latest call from each site with the count of them all, innermost first.
    pub fn by_site(&self) -> Vec<Call<K>> {
        let (mut sites, mut places) = (Vec::new(), FxHashMap::default());
        for call in self.0.iter().rev() {
            let place = *places.entry(call.site).or_insert_with(|| {
                sites.push(Call { site: call.site, environment: call.environment.clone(), count: 0 });
                sites.len() - 1
            });
            sites[place].count += call.count;
        }
        sites
    }
}
