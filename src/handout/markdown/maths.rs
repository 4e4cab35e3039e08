//! LaTeX between dollar signs, as MathML.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use crate::handout::latex::definitions;

/// Commands of proof packages and of older LaTeX that lecturers use in formulas.
const USUAL_MACROS: [(&str, &str); 3] =
    [("inferrule", r"\frac{#1}{#2}"), ("inference", r"\frac{#1}{#2}"), ("textsc", r"\text{#1}")];
/// Bytes of one formula. The converter recurses as deep as it nests.
const LONGEST: usize = 4000;

pub struct Maths {
    /// Each name, and what it stands for.
    macros: Vec<(String, String)>,
}

impl Default for Maths {
    fn default() -> Self {
        Self { macros: USUAL_MACROS.map(|(name, meaning)| (name.to_owned(), meaning.to_owned())).to_vec() }
    }
}

impl Maths {
    /// A `\newcommand` holds for the formulas that follow.
    pub fn convert(&mut self, latex: &str, is_display: bool) -> Result<String, String> {
        if latex.len() > LONGEST {
            return Err("it is too large".to_owned());
        }
        let (defined, formula) = definitions(latex);
        for (name, meaning) in defined {
            self.macros.retain(|earlier| earlier.0 != name);
            self.macros.push((name, meaning));
        }
        let config =
            MathCoreConfig { macros: self.macros.clone(), annotation: true, ..MathCoreConfig::default() };
        let converter = LatexToMathML::new(config).map_err(|(error, index, _)| {
            self.macros.remove(index);
            error.error_message()
        })?;
        if formula.trim().is_empty() {
            return Ok(String::new());
        }
        let display = if is_display { MathDisplay::Block } else { MathDisplay::Inline };
        // Outside a table, `\\` parts the premises of a rule.
        let formula = if formula.contains(r"\begin") { formula } else { formula.replace(r"\\", r"\qquad ") };
        let converted = converter.convert_with_local_state(&formula, display);
        converted.map(|converted| converted.mathml).map_err(|error| error.error_message())
    }
}
