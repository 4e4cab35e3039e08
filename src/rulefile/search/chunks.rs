//! A vector that shares its full chunks with its copies.
//!
//! A rule application is copied for each premise, and one with dots may have thousands. Most have two or three, for
//! which the persistent vectors of libraries take far more room.

use std::rc::Rc;

const CHUNK: usize = 64;

#[derive(Clone)]
pub struct Chunks<T> {
    full: Vec<Rc<[T]>>,
    rest: Vec<T>,
}

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Self { full: Vec::new(), rest: Vec::new() }
    }
}

impl<T: Copy> Chunks<T> {
    pub fn len(&self) -> usize {
        CHUNK * self.full.len() + self.rest.len()
    }

    /// What a copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.full[..]) + size_of_val(&self.rest[..])
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        match self.full.get(index / CHUNK) {
            Some(chunk) => Some(chunk[index % CHUNK]),
            None => self.rest.get(index - CHUNK * self.full.len()).copied(),
        }
    }

    pub fn set(&mut self, index: usize, value: T) {
        match self.full.get_mut(index / CHUNK) {
            Some(chunk) => Rc::make_mut(chunk)[index % CHUNK] = value,
            None => self.rest[index % CHUNK] = value,
        }
    }

    pub fn push(&mut self, value: T) {
        // Most stay very short, and many are kept.
        self.rest.reserve_exact(usize::from(self.rest.len() < 4));
        self.rest.push(value);
        if self.rest.len() == CHUNK {
            self.full.push(std::mem::take(&mut self.rest).into());
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.full.iter().flat_map(|chunk| chunk.iter()).chain(&self.rest).copied()
    }
}

impl<T: Copy> FromIterator<T> for Chunks<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut chunks = Self::default();
        values.into_iter().for_each(|value| chunks.push(value));
        chunks
    }
}
