//! PLC's rules.

pub mod evaluation;
pub mod typing;

use crate::derivation::{Calculus, Group, Mode};

pub static CALCULUS: Calculus = Calculus {
    grammar: &[],
    groups: &[
        Group::new(
            "type(e, ρ) = t",
            "In the type environment ρ, the expression has this type.",
            &[typing::RULES],
        ),
        Group::new("Sugar in typing", "These forms have the type of what they stand for.", &[typing::SUGAR]),
        Group::new(
            "ρ ⊢ e ⇓ v",
            "In the environment ρ, the expression evaluates to this value; premises are evaluated in order. \
             The course gives no evaluation rules: these are the derive project's own.",
            &[evaluation::RULES],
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

/// The sugar rules of one judgment, in the order of `Sugar`. `$bad` is an `Int` for which that judgment fails.
macro_rules! sugar {
    ($prefix:literal, $before:literal, $after:literal, $bad:literal) => {
        use crate::derivation::RuleKind;
        use crate::languages::plc::conditions::{NEW_PARAMETER, UNPACKS};

        crate::derivation::rules! { SUGAR:
            FUN (concat!($prefix, "Fun")) [concat!($before, "`var `f` = fn (`t₁` `x₁`, `…`, `tₙ` `xₙ`) => `e` end; `p", $after)]
                => concat!($before, "`fun `f` (`t₁` `x₁`, `…`, `tₙ` `xₙ`) = `e`; `p", $after),
                kind RuleKind::Sugar, says "`fun` without `rec` names an anonymous function, so it cannot call itself.",
                holds "fun f (Int x) = x; f(1)", fails concat!("fun f (Int x) = ", $bad, "; f(1)");
            FN_OF_NONE (concat!($prefix, "FnNil")) [concat!($before, "`fn (Nil `z`) => `e` end`", $after)]
                => concat!($before, "`fn () => `e` end`", $after),
                when &[NEW_PARAMETER], kind RuleKind::Sugar, certain FN_IS_CERTAIN,
                says "A function of no parameters takes `()`.",
                holds "fn () => 1 end", fails concat!("fn () => ", $bad, " end");
            FN_OF_SEVERAL (concat!($prefix, "FnList"))
                [concat!($before, "`fn ((`t₁`, `…`, `tₙ`) `z`) => `e′` end`", $after)]
                => concat!($before, "`fn (`t₁` `x₁`, `…`, `tₙ` `xₙ`) => `e` end`", $after),
                when &[crate::derivation::Proviso::formula("n > 1"), NEW_PARAMETER, UNPACKS], kind RuleKind::Sugar, certain FN_IS_CERTAIN,
                says "A function of several parameters takes one list, and names its components.",
                holds "fn (Int x, Int y) => y end", fails concat!("fn (Int x, Int y) => ", $bad, " end");
            REC_OF_NONE (concat!($prefix, "RecNil")) [concat!($before, "`fun rec `f` (Nil `z`) : `s` = `e`; `p", $after)]
                => concat!($before, "`fun rec `f` () : `s` = `e`; `p", $after),
                when &[NEW_PARAMETER], kind RuleKind::Sugar,
                restated RESTATED, says "A recursive function of no parameters takes `()`.",
                holds "fun rec f () : Int = 1; f()", fails concat!("fun rec f () : Int = ", $bad, "; f()");
            REC_OF_SEVERAL (concat!($prefix, "RecList"))
                [concat!($before, "`fun rec `f` ((`t₁`, `…`, `tₙ`) `z`) : `s` = `e′`; `p", $after)]
                => concat!($before, "`fun rec `f` (`t₁` `x₁`, `…`, `tₙ` `xₙ`) : `s` = `e`; `p", $after),
                when &[crate::derivation::Proviso::formula("n > 1"), NEW_PARAMETER, UNPACKS], kind RuleKind::Sugar,
                restated RESTATED, says "A recursive function of several parameters takes one list, and names its components.",
                holds "fun rec f (Int x, Int y) : Int = y; f(1, 2)",
                fails concat!("fun rec f (Int x, Int y) : Int = ", $bad, "; f(1, 2)");
        }
    };
}
use sugar;
