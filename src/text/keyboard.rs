//! What can be typed for the signs that a keyboard lacks.

use super::raised;

/// What is typeset as the sign that it imitates.
pub const IMITATIONS: [(&str, &str); 9] = [
    ("|-", "⊢"),
    ("-|", "⊣"),
    ("|=", "⊨"),
    ("->", "→"),
    ("=>", "⇒"),
    ("|->", "↦"),
    ("-->", "⟶"),
    ("...", "…"),
    ("⋯", "…"),
];

/// What can be typed for a sign, unless the grammar has a use of its own for it.
#[rustfmt::skip]
pub const STAND_INS: [(&str, &str); 29] = [
    ("λ", "\\"), ("Λ", "/\\"), ("∧", "/\\"), ("∨", "\\/"), ("¬", "~"), ("∀", "forall"), ("∃", "exists"), ("×", "*"),
    ("≤", "<="), ("≥", ">="), ("≠", "!="), ("⇐", "<="), ("←", "<-"), ("↔", "<->"), ("⇓", "==>"), ("⇓", "=>"),
    ("⟨", "<"), ("⟩", ">"), ("⊃", "->"), ("⊥", "_|_"), ("⊸", "-o"), ("−", "-"), ("≔", ":="), ("⟦", "[["), ("⟧", "]]"),
    ("⇝", "~>"), ("μ", "mu"), ("∈", "in"), ("∉", "notin"),
];

#[rustfmt::skip]
pub const GREEK: [(&str, &str); 33] = [
    ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("delta", "δ"), ("epsilon", "ε"), ("zeta", "ζ"), ("eta", "η"),
    ("theta", "θ"), ("iota", "ι"), ("kappa", "κ"), ("lambda", "λ"), ("mu", "μ"), ("nu", "ν"), ("xi", "ξ"), ("pi", "π"),
    ("rho", "ρ"), ("sigma", "σ"), ("tau", "τ"), ("upsilon", "υ"), ("phi", "φ"), ("chi", "χ"), ("psi", "ψ"),
    ("omega", "ω"), ("Gamma", "Γ"), ("Delta", "Δ"), ("Theta", "Θ"), ("Lambda", "Λ"), ("Xi", "Ξ"), ("Pi", "Π"),
    ("Sigma", "Σ"), ("Phi", "Φ"), ("Psi", "Ψ"), ("Omega", "Ω"),
];

/// Those of the built-in systems.
const SIGNS: [(&str, &str); 6] = [("↑", "^"), ("↓", "v"), ("∪", "+"), ("∅", "{}"), ("′", "'"), ("Γ", "G")];

/// With what can be typed in place of each sign that has such a thing.
pub fn in_ascii(text: &str) -> String {
    let mut typed = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_ascii() {
            typed.push(character);
            continue;
        }
        let spelled = GREEK.into_iter().chain(IMITATIONS).map(|(typed, sign)| (sign, typed));
        match SIGNS.into_iter().chain(spelled).chain(STAND_INS).find(|(sign, _)| sign.starts_with(character))
        {
            Some((_, own)) => typed += own,
            None => typed.push(raised(character).unwrap_or(character)),
        }
    }
    typed
}
