//! Text as LaTeX, in plain ASCII so that every engine and input encoding reads it alike.

use unicode_normalization::char::decompose_canonical;

use crate::render::Counted;
use crate::text::{Ink, Link, Run, Text};

#[rustfmt::skip]
const SIGNS: &[(char, &str)] = &[
    ('⊢', r"\deriveturnstile"), ('⊣', r"\deriveleaves"), ('↑', r"\deriveup"), ('↓', r"\derivedown"),
    ('⇓', r"\deriveevaluates"), ('Γ', r"\derivegamma"), ('𝒟', r"\derivepiece"), ('✓', r"\deriveholds"),
    ('✗', r"\derivefails"), ('⋮', r"\derivefolded"),
    ('→', r"\rightarrow"), ('←', r"\leftarrow"), ('⇒', r"\Rightarrow"), ('↦', r"\mapsto"), ('∅', r"\varnothing"),
    ('∈', r"\in"), ('∉', r"\notin"), ('∀', r"\forall"), ('∃', r"\exists"), ('∪', r"\cup"), ('∩', r"\cap"),
    ('⊆', r"\subseteq"), ('∖', r"\smallsetminus"), ('≤', r"\leq"), ('≥', r"\geq"), ('≠', r"\neq"), ('≡', r"\equiv"),
    ('⊕', r"\oplus"), ('⊖', r"\ominus"), ('⊗', r"\otimes"), ('⊙', r"\odot"), ('×', r"\times"), ('÷', r"\div"),
    ('∧', r"\wedge"), ('∨', r"\vee"), ('¬', r"\neg"), ('∞', r"\infty"), ('−', "-"), ('·', r"\cdot"),
    ('⟨', r"\langle"), ('⟩', r"\rangle"), ('′', r"{}'"), ('″', r"{}''"), ('≔', r"{:}\!\!{=}"),
    ('₀', "{}_0"), ('₁', "{}_1"), ('₂', "{}_2"),
    ('⊃', r"\supset"), ('⊂', r"\subset"), ('⊇', r"\supseteq"), ('⊑', r"\sqsubseteq"), ('⊒', r"\sqsupseteq"),
    ('⊥', r"\bot"), ('⊤', r"\top"), ('⊔', r"\sqcup"), ('⊓', r"\sqcap"), ('⊎', r"\uplus"), ('⊨', r"\models"),
    ('≺', r"\prec"), ('≻', r"\succ"), ('⪯', r"\preceq"), ('⪰', r"\succeq"), ('≼', r"\preceq"), ('≽', r"\succeq"),
    ('∼', r"\sim"), ('≃', r"\simeq"), ('≈', r"\approx"), ('≅', r"\cong"), ('≐', r"\doteq"), ('∋', r"\ni"),
    ('⟶', r"\longrightarrow"), ('⟹', r"\Longrightarrow"), ('⟼', r"\longmapsto"), ('⇐', r"\Leftarrow"),
    ('⇑', r"\Uparrow"), ('↔', r"\leftrightarrow"), ('⇔', r"\Leftrightarrow"), ('↪', r"\hookrightarrow"),
    ('⇀', r"\rightharpoonup"), ('↘', r"\searrow"), ('↗', r"\nearrow"), ('↠', r"{\rightarrow}\mkern-14mu{\rightarrow}"),
    ('⇝', r"{\sim}\mkern-6mu{\succ}"), ('↝', r"{\sim}\mkern-6mu{\succ}"), ('⊸', r"{-}\mkern-3mu{\circ}"),
    ('⟦', r"{[}\!{[}"), ('⟧', r"{]}\!{]}"), ('⌈', r"\lceil"), ('⌉', r"\rceil"), ('⌊', r"\lfloor"), ('⌋', r"\rfloor"),
    ('∘', r"\circ"), ('•', r"\bullet"), ('∙', r"\bullet"), ('∗', r"\ast"), ('⋆', r"\star"), ('★', r"\star"),
    ('⋄', r"\diamond"), ('◇', r"\diamond"), ('□', r"{\sqcap}\mkern-12mu{\sqcup}"), ('▷', r"\triangleright"),
    ('◁', r"\triangleleft"), ('∥', r"\parallel"), ('∣', r"\mid"), ('±', r"\pm"), ('†', r"\dagger"), ('ℓ', r"\ell"),
    ('ϕ', r"\phi"), ('ϵ', r"\epsilon"), ('ς', r"\varsigma"), ('Ξ', r"\Xi"), ('₃', "{}_3"), ('₄', "{}_4"),
    ('Δ', r"\Delta"),
    ('Θ', r"\Theta"), ('Λ', r"\Lambda"), ('Π', r"\Pi"), ('Σ', r"\Sigma"), ('Φ', r"\Phi"), ('Ψ', r"\Psi"), ('Ω', r"\Omega"),
    ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('ζ', r"\zeta"),
    ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"), ('ν', r"\nu"),
    ('ξ', r"\xi"), ('π', r"\pi"), ('ρ', r"\rho"), ('σ', r"\sigma"), ('τ', r"\tau"), ('υ', r"\upsilon"),
    ('φ', r"\varphi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"),
];

#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('\\', r"\textbackslash{}"), ('{', r"\{"), ('}', r"\}"), ('$', r"\$"), ('&', r"\&"), ('#', r"\#"), ('_', r"\_"),
    ('%', r"\symbol{37}"), ('^', r"\textasciicircum{}"), ('~', r"\textasciitilde{}"), ('<', r"\textless{}"),
    ('>', r"\textgreater{}"), ('|', r"\textbar{}"), ('"', r"\textquotedbl{}"), ('`', r"\textasciigrave{}"),
    ('…', r"\ldots{}"), ('–', r"\textendash{}"), ('—', r"\textemdash{}"), ('“', r"\textquotedblleft{}"),
    ('”', r"\textquotedblright{}"), ('‘', r"\textquoteleft{}"), ('’', r"\textquoteright{}"), ('\u{a0}', r"\ "),
    ('¿', r"\textquestiondown{}"), ('¡', r"\textexclamdown{}"), ('«', r"\guillemotleft{}"), ('»', r"\guillemotright{}"),
    ('ł', r"\l{}"), ('Ł', r"\L{}"), ('ß', r"\ss{}"), ('æ', r"\ae{}"), ('Æ', r"\AE{}"), ('ø', r"\o{}"), ('Ø', r"\O{}"),
    ('œ', r"\oe{}"), ('Œ', r"\OE{}"), ('đ', r"\dj{}"), ('Đ', r"\DJ{}"), ('ı', r"\i{}"), ('§', r"\S{}"),
];

#[rustfmt::skip]
const ACCENTS: &[(char, char)] = &[
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='), ('\u{306}', 'u'),
    ('\u{307}', '.'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30b}', 'H'), ('\u{30c}', 'v'), ('\u{327}', 'c'), ('\u{328}', 'k'),
];

fn find<T: Copy>(table: &[(char, T)], character: char) -> Option<T> {
    table.iter().find(|entry| entry.0 == character).map(|entry| entry.1)
}

fn accented(character: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    match parts[..] {
        [letter, accent] if letter.is_ascii_alphabetic() => {
            Some(format!("\\{}{{{letter}}}", find(ACCENTS, accent)?))
        }
        _ => None,
    }
}

/// The command for a character of mathematics.
pub fn sign(character: char) -> Option<&'static str> {
    find(SIGNS, character)
}

pub fn can_set(character: char) -> bool {
    find(SIGNS, character).or(find(LETTERS, character)).is_some() || accented(character).is_some()
}

#[derive(Clone, Copy, Default)]
pub struct Markup {
    pub counted: Option<Counted>,
}

impl Markup {
    pub fn of(self, text: &Text) -> String {
        let (mut latex, mut open_link) = (String::new(), None);
        for run in text.runs() {
            // A letter and its number are one link.
            let link = if let Link::Piece(number) = run.style.link { Some(number) } else { None };
            if link != open_link {
                latex.extend(open_link.map(|_| '}'));
                latex.extend(link.map(|number| format!(r"\derivelink{{{number}}}{{")));
                open_link = link;
            }
            match self.counted.and_then(|counted| counted.rank(run.style, run.characters())) {
                Some((counter, rank)) => {
                    latex += &format!(r"\derivesub{{\derivecount{{{counter}}}{{{rank}}}}}")
                }
                None => push_run(&mut latex, run),
            }
        }
        latex.extend(open_link.map(|_| '}'));
        latex
    }
}

fn push_run(latex: &mut String, run: Run) {
    let command = match run.style.ink {
        Ink::Blank => return *latex += &format!(r"\deriveblank{{{}}}", run.text.len()),
        Ink::Word => "",
        Ink::Variable if run.style.subscript || !run.text.is_ascii() && run.text.chars().count() == 1 => "",
        Ink::Variable => r"\derivevariable",
        Ink::Code => r"\derivecode",
        Ink::Keyword => r"\derivekeyword",
        Ink::Comment => r"\derivecomment",
        Ink::Culprit => r"\deriveculprit",
        Ink::Infer => r"\deriveinfer",
        Ink::Check => r"\derivecheck",
        Ink::Strong => r"\derivestrong",
        Ink::Aside => r"\deriveaside",
        Ink::Rule => r"\deriverule",
        Ink::Switch => r"\deriveswitch",
        Ink::Good => r"\derivegood",
        Ink::Bad => r"\derivebad",
        Ink::Answer => r"\deriveanswer",
    };
    latex.extend([command, if command.is_empty() { "" } else { "{" }]);
    if run.style.subscript {
        let lowered: String =
            run.characters().map(|character| if character == '−' { '-' } else { character }).collect();
        let is_upright = run.style.ink != Ink::Variable && lowered.contains(char::is_alphabetic);
        *latex += &if is_upright {
            format!(r"\derivesub{{\mathrm{{{lowered}}}}}")
        } else {
            format!(r"\derivesub{{{lowered}}}")
        };
    } else {
        push_characters(latex, run);
    }
    latex.extend((!command.is_empty()).then_some('}'));
}

fn push_characters(latex: &mut String, run: Run) {
    let mut previous = ' ';
    for character in run.text.chars() {
        // A kern keeps `--` and `>>` from becoming one glyph.
        if character == previous && "-<>,'".contains(character) {
            *latex += r"\kern0pt ";
        }
        match character {
            ' ' if previous == ' ' => *latex += r"\ ",
            '\'' if run.style.ink.is_monospaced() => *latex += r"\textquotesingle{}",
            _ if character.is_ascii_alphanumeric() => latex.push(character),
            _ if let Some(letter) = find(LETTERS, character) => *latex += letter,
            _ if character.is_ascii() => latex.push(character),
            _ if let Some(sign) = find(SIGNS, character) => latex.extend([r"\ensuremath{", sign, "}"]),
            _ => latex.extend(accented(character)),
        }
        previous = character;
    }
}
