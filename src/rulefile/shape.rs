//! What a node of a phrase, a pattern or a term can be.

use super::grammar::ConstructorId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// An alternative of the author's grammar, or a judgment.
    Phrase(ConstructorId),
    List,
    /// A map or a set without entries.
    Empty,
    /// A map, and one more entry.
    Extend,
    /// A set, and one more element.
    Insert,
    /// Parts that only belong together.
    Tuple,
    Call(Call),
    Test(Test),
}

/// A function that every rule file has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Call {
    Lookup,
    /// Of a map at a key. The constructor is that of its entries.
    Update(ConstructorId),
    Join,
    /// A context, and a list of more entries.
    Append {
        is_set: bool,
    },
    /// Takes a list of `Swap`s, and a phrase.
    Substitute,
    Swap,
    /// An evaluation context of this sort, and the phrase in its hole.
    Plug(usize),
    /// The constructor binds the variables of the scheme.
    Generalise(ConstructorId),
    /// Gives a phrase of this sort.
    Instantiate(usize),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Between,
    Same,
    Different,
    And,
    Or,
    Not,
    Domain,
    /// `fv` and `ftv` differ only in their names.
    Free {
        of_types: bool,
    },
    SetOf,
    Union,
    Intersection,
    Difference,
}

/// A side condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Equal,
    Unequal,
    Member,
    NotMember,
    Subset,
    Distinct,
    Fresh,
    /// Its part is true.
    Holds,
    /// Its part, a judgment, has no derivation.
    Unless,
}
