//! Earth's rules, under the names that the course's figures give them.

pub mod evaluation;
pub mod typing;

use crate::derivation::{Calculus, Group, Mode};

pub static CALCULUS: Calculus = Calculus {
    grammar: &[],
    groups: &[
        Group::new(
            "Γ ⊢ E : τ",
            "In the type environment Γ, the expression has this type. Γ₀ holds the operators.",
            &[typing::EXPRESSIONS],
        ),
        Group::new(
            "Γ ⊢ D ⇒ Γ′, Church style",
            "An annotated declaration extends the type environment.",
            &[typing::CHURCH],
        ),
        Group::new(
            "Γ ⊢ D ⇒ Γ′, Curry style",
            "Types that a declaration leaves out are found by unification.",
            &[typing::CURRY],
        ),
        Group::new(
            "Sugar in typing",
            "`bool` is `unit + unit`. These forms have the type of what they stand for.",
            &[typing::SUGAR],
        ),
        Group::new(
            "A ⊢ E ⇓ V",
            "In this environment, the expression evaluates to this value.",
            &[evaluation::EXPRESSIONS],
        )
        .mode(Mode::Evaluating),
        Group::new(
            "A ⊢ D ⇒ A′",
            "A declaration extends the environment. Annotations play no part.",
            &[evaluation::DECLARATIONS],
        )
        .mode(Mode::Evaluating),
        Group::new(
            "Sugar in evaluation",
            "These forms have the value of what they stand for.",
            &[evaluation::SUGAR],
        )
        .mode(Mode::Evaluating),
    ],
    spellings: &[],
    omitted: &[],
};

/// The sugar rules of one judgment, in the order of `Sugar`.
/// The last three arguments are operands that make it fail in place of a bool, an int and a real.
macro_rules! sugar {
    ($before:literal, $after:literal, $bool:literal, $int:literal, $real:literal) => {
        use crate::derivation::RuleKind;
        use crate::languages::earth::conditions::NEW_NAME;

        crate::derivation::rules! { SUGAR:
            TRUE "true" [concat!($before, "`inl((), unit)`", $after)] => concat!($before, "`true`", $after),
                kind RuleKind::Sugar, certain &[1], says "`true` is the left value of `unit + unit`.", holds "true";
            FALSE "false" [concat!($before, "`inr((), unit)`", $after)] => concat!($before, "`false`", $after),
                kind RuleKind::Sugar, certain &[1], says "`false` is the right value of `unit + unit`.", holds "false";
            IF "if" [concat!($before, "`case `E₁` of inl(`x` : unit) => `E₂` | inr(`x` : unit) => `E₃", $after)]
                => concat!($before, "`if `E₁` then `E₂` else `E₃", $after),
                when &[NEW_NAME], kind RuleKind::Sugar, says "`if` is a `case` on a `bool`.",
                holds "if true then 1 else 2", fails concat!("if ", $bool, " then 1 else 2");
            NOT "not" [concat!($before, "`case `E` of inl(`x` : unit) => false | inr(`x` : unit) => true`", $after)]
                => concat!($before, "`not `E", $after),
                when &[NEW_NAME], kind RuleKind::Sugar, says "`not` is a `case` that swaps the two truth values.",
                holds "not true", fails concat!("not ", $bool);
            OR "or" [concat!($before, "`case `E₁` of inl(`x` : unit) => true | inr(`x` : unit) => `E₂", $after)]
                => concat!($before, "E₁` || `E₂", $after),
                when &[NEW_NAME], kind RuleKind::Sugar,
                says "`||` is a `case` that needs its right side only if the left is false.",
                holds "true || false", fails concat!("false || ", $bool);
            AND "and" [concat!($before, "`case `E₁` of inl(`x` : unit) => `E₂` | inr(`x` : unit) => false`", $after)]
                => concat!($before, "E₁` && `E₂", $after),
                when &[NEW_NAME], kind RuleKind::Sugar,
                says "`&&` is a `case` that needs its right side only if the left is true.",
                holds "true && false", fails concat!("true && ", $bool);
            MINUS "minus" [concat!($before, "`0 - `E", $after)] => concat!($before, "`-`E", $after),
                kind RuleKind::Sugar, says "A prefix `-` subtracts from zero.", holds "-1", fails concat!("- ", $int);
            REAL_MINUS "minus." [concat!($before, "`0. -. `E", $after)] => concat!($before, "`-.`E", $after),
                kind RuleKind::Sugar, says "A prefix `-.` subtracts from the real zero.",
                holds "-. 1.5", fails concat!("-. ", $real);
        }
    };
}
use sugar;
