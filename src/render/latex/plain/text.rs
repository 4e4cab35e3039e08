//! Styled text in the commands that everyone knows.

use crate::render::latex::text::sign;
use crate::text::{Ink, Style, Text};

/// Signs around which TeX leaves space itself.
const SPACED: &str = "⊢⊣↑↓⇓→←⇒↦∈∉∪∩⊆∖≤≥≠≡⊕⊖⊗⊙×÷∧∨−·=<>:+≔";

#[derive(Clone, Copy)]
pub struct Typist {
    /// MathJax reads hardly any command inside `\texttt`, so the signs that need one stand outside it.
    pub suits_mathjax: bool,
}

/// Characters that are written together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Subscript,
    Code,
    Answer,
    Blank,
    Words,
    Signs,
}

type Characters = [(char, Style)];

fn group_of((character, style): (char, Style)) -> Group {
    match style.ink {
        Ink::Answer => Group::Answer,
        Ink::Blank => Group::Blank,
        _ if style.subscript => Group::Subscript,
        Ink::Variable => Group::Signs,
        _ if is_sign(character) => Group::Signs,
        ink if ink.is_monospaced() => Group::Code,
        _ => Group::Words,
    }
}

fn is_sign(character: char) -> bool {
    character == '…' || sign(character).is_some()
}

fn groups(characters: &Characters) -> impl Iterator<Item = (Group, &Characters)> {
    characters
        .chunk_by(|first, second| group_of(*first) == group_of(*second))
        .map(|group| (group_of(group[0]), group))
}

fn letters(characters: &Characters) -> String {
    characters.iter().filter_map(|&(character, style)| style.shown(character)).collect()
}

fn command(character: char) -> String {
    let own = match character {
        '⊢' => r"\vdash",
        '⊣' => r"\dashv",
        '↑' => r"\uparrow",
        '↓' => r"\downarrow",
        '⇓' => r"\Downarrow",
        'Γ' => r"\Gamma",
        '𝒟' => r"\mathcal{D}",
        '✓' => r"\checkmark",
        '✗' => r"\mathsf{X}",
        '⋮' => r"\vdots",
        '…' => r"\ldots",
        '′' => "'",
        '″' => "''",
        '≔' => ":=",
        '{' | '}' | '_' | '%' | '&' | '#' | '$' => return format!("\\{character}"),
        '\\' => r"\backslash",
        '^' => r"\hat{\ }",
        '`' => r"\grave{\ }",
        '~' => r"{\sim}",
        _ => sign(character).unwrap_or_default(),
    };
    if own.is_empty() { character.to_string() } else { own.to_owned() }
}

/// Appends, with a space if a letter would otherwise run into a command.
fn push(latex: &mut String, more: &str) {
    let ends_in_command = latex.trim_end_matches(|letter: char| letter.is_ascii_alphabetic()).ends_with('\\')
        && latex.ends_with(|letter: char| letter.is_ascii_alphabetic());
    if ends_in_command && more.starts_with(char::is_alphabetic) {
        latex.push(' ');
    }
    *latex += more;
}

/// For text mode. `{}` keeps two signs from becoming one glyph.
fn escaped(text: &str) -> String {
    let (mut latex, mut previous) = (String::new(), '\0');
    for character in text.chars() {
        match character {
            '\\' => latex += r"\textbackslash{}",
            '^' | '~' => latex += &format!("\\{character}{{}}"),
            '`' => latex += r"\textasciigrave{}",
            '{' | '}' | '_' | '%' | '&' | '#' | '$' => latex.extend(['\\', character]),
            '\u{a0}' => latex.push('~'),
            ' ' if widens_space(previous) => latex += r"\ ",
            _ if is_ligature(previous, character) => latex.extend(['{', '}', character]),
            _ => latex.push(character),
        }
        previous = character;
    }
    latex
}

/// Whether TeX would not set a space after this character as it is.
fn widens_space(previous: char) -> bool {
    " .:?!".contains(previous)
}

fn is_ligature(first: char, second: char) -> bool {
    first == second && "-<>,'".contains(first)
}

impl Typist {
    /// For mathematics mode.
    pub fn formula(self, text: &Text) -> String {
        self.mathematics(&text.characters().collect::<Vec<_>>())
    }

    /// `where \(Γ = …\)`
    pub fn formula_after_aside(self, text: &Text) -> String {
        let characters: Vec<_> = text.characters().collect();
        let (aside, rest) =
            characters.split_at(characters.iter().take_while(|(_, style)| style.ink == Ink::Aside).count());
        let aside = self.text(aside).replace(r"\ ", "");
        if rest.is_empty() { aside } else { format!("{aside}\\({}\\)", self.mathematics(rest)) }
    }

    /// For text mode.
    pub fn sentence(self, text: &Text) -> String {
        self.text(&text.characters().collect::<Vec<_>>())
    }

    /// For text mode too, but in MathJax only the mathematics in it can hold commands.
    pub fn label(self, text: &Text) -> String {
        let has_commands = text.characters().any(|(_, style)| style.ink.is_monospaced());
        let label = if has_commands { format!("${}$", self.formula(text)) } else { self.sentence(text) };

        // ebproof takes a label as an optional argument, which a bare bracket would end or leave open.
        if label.contains(['[', ']']) && !self.suits_mathjax { format!("{{{label}}}") } else { label }
    }

    fn text(self, characters: &Characters) -> String {
        let is_text = |character: &(char, Style)| matches!(group_of(*character), Group::Words | Group::Code);
        let stretches = characters.chunk_by(|first, second| is_text(first) == is_text(second));
        let mut latex = String::new();
        for stretch in stretches {
            if !is_text(&stretch[0]) {
                latex += &format!("${}$", self.mathematics(stretch));
                continue;
            }
            for (group, characters) in groups(stretch) {
                let text = escaped(&letters(characters));
                latex += &if group == Group::Code { format!("\\texttt{{{text}}}") } else { text };
            }
        }
        latex
    }

    fn mathematics(self, characters: &Characters) -> String {
        let (mut latex, mut start) = (String::new(), 0);
        for (group, own) in groups(characters) {
            let text = letters(own);
            let before = characters[..start].iter().rev().find(|(_, style)| !style.subscript);
            start += own.len();
            match group {
                Group::Subscript => {
                    let is_word = own.iter().any(|(character, style)| {
                        character.is_ascii_alphabetic() && style.ink != Ink::Variable
                    });
                    latex += if latex.is_empty() { "{}_" } else { "_" };
                    latex += &match text.replace('−', "-") {
                        text if is_word => format!("{{\\mathrm{{{text}}}}}"),
                        text if text.len() == 1 => text,
                        text => format!("{{{text}}}"),
                    };
                }
                Group::Code => self.code(&mut latex, &text),
                Group::Blank => {
                    latex += &format!("\\underline{{\\phantom{{\\texttt{{{}}}}}}}", "x".repeat(own.len()))
                }
                Group::Answer => {
                    let as_code =
                        |&(character, style): &(char, Style)| (character, Style { ink: Ink::Code, ..style });
                    let answer: Vec<_> =
                        own.iter().filter(|(character, _)| *character != '\u{a0}').map(as_code).collect();
                    latex += &format!("\\underline{{{}}}", self.mathematics(&answer));
                }
                Group::Signs => own.iter().for_each(|&(character, style)| {
                    // A sign of the program keeps the program's spacing.
                    let sign = command(character);
                    push(&mut latex, &if style.ink.is_monospaced() { format!("{{{sign}}}") } else { sign });
                }),
                Group::Words => {
                    let is_spaced = |next: Option<&(char, Style)>| {
                        next.is_none_or(|(sign, style)| SPACED.contains(*sign) && !style.ink.is_monospaced())
                    };
                    words(&mut latex, &text, is_spaced(before), is_spaced(characters.get(start)));
                }
            }
        }
        latex
    }

    fn code(self, latex: &mut String, code: &str) {
        let stands_outside = |character: char| self.suits_mathjax && "_%&#\\^~`".contains(character);
        let (mut inside, mut previous) = (String::new(), '\0');
        let flush = |latex: &mut String, inside: &mut String| {
            if !inside.is_empty() {
                *latex += &format!("\\texttt{{{}}}", escaped(&std::mem::take(inside)));
            }
        };
        for character in code.chars() {
            if stands_outside(character)
                || self.suits_mathjax
                    && (is_ligature(previous, character) || character == ' ' && widens_space(previous))
            {
                flush(latex, &mut inside);
            }
            if stands_outside(character) {
                push(latex, &command(character))
            } else {
                inside.push(character)
            }
            previous = character;
        }
        flush(latex, &mut inside);
    }
}

/// Upright words, punctuation and spaces. The flags tell whether TeX already leaves space at either end.
fn words(latex: &mut String, text: &str, is_spaced_before: bool, is_spaced_after: bool) {
    let characters: Vec<char> = text.chars().collect();
    let is_spaced = |index: Option<usize>, at_end: bool| {
        index.and_then(|index| characters.get(index)).map_or(at_end, |sign| SPACED.contains(*sign))
    };
    // A space beside a relation, or after a comma, is only for the reader of the source.
    let is_free = |index: usize| {
        characters[index] == ' '
            && (is_spaced(index.checked_sub(1), is_spaced_before)
                || is_spaced(Some(index + 1), is_spaced_after)
                || characters[..index].ends_with(&[',']))
    };
    let is_wordy = |index: usize| {
        !is_free(index) && (characters[index].is_alphabetic() || " -'“”".contains(characters[index]))
    };
    let indices: Vec<_> = (0..characters.len()).collect();
    for stretch in indices.chunk_by(|&first, &second| is_wordy(first) == is_wordy(second)) {
        let own: String = stretch.iter().map(|&index| characters[index]).collect();
        match () {
            _ if !is_wordy(stretch[0]) => own.chars().for_each(|character| push(latex, &command(character))),
            _ if own.trim().is_empty() => *latex += if own.len() == 1 { r"\ " } else { r"\;\;" },
            _ => *latex += &format!("\\text{{{own}}}"),
        }
    }
}
