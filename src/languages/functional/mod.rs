//! What PLC and Earth share: a program is one expression, which is typed and then evaluated.
//!
//! A language's enum of expression kinds implements [`Syntax`], [`Typing`] and [`Semantics`].

mod calls;
mod checker;
mod machine;
pub mod phrases;
mod syntax;
mod value;
pub mod value_terms;

pub use checker::{Checker, Typed, Typing};
pub use machine::{Evaluated, Machine, Next, Semantics};
pub use syntax::{Builder, Id, Start, Syntax, Tree, Unit};
pub use value::{Link, Value};

use super::common::Parsed;
use crate::derivation::Recorder;
use crate::system::{Action, Request, Results};

pub fn judge<K: Typing + Semantics>(
    request: &Request,
    recorder: &mut Recorder,
    results: &mut Results,
) -> Parsed<()> {
    let mut tree = Tree::<K>::default();
    let program = recorder.sources.program().clone();
    let (given, against) = request.phrase_files(recorder);
    let mut unit = Unit::default();
    for (file, start) in [(given, Start::Given), (against, Start::Type), (Some(program), Start::Program)] {
        if let Some(file) = file {
            let mut read =
                |file: &_| Builder::new(file, &mut recorder.terms, &mut tree, &mut unit).read(start);
            match read(&file) {
                Err(first) if matches!(start, Start::Program) => {
                    return Err(K::with_other_errors(&file, first, read));
                }
                parsed => parsed?,
            }
        }
    }
    let root = unit.program.expect("a program was read");
    let mut checker = Checker::new(recorder, &tree);
    let (ty, compares_functions) = (checker.program(root, &unit), checker.compares_functions);
    if recorder.has_errors() {
        return Ok(());
    }
    let has_value = !tree[root].kind.is_declaration();
    results.ty = has_value.then(|| recorder.terms.show_whole(ty, "the type"));
    let value = match request.action {
        Action::Check => None,
        Action::Run => {
            Machine::<K, false>::new(&tree, recorder, results.output.insert(Vec::new()), request.max_steps)
                .program(root)
        }
        Action::Evaluate | Action::Trace => {
            Machine::<K, true>::new(&tree, recorder, results.output.insert(Vec::new()), request.max_steps)
                .telling_closures_apart(compares_functions)
                .program(root)
        }
    };
    results.value = value.filter(|_| has_value).map(|value| recorder.terms.show_whole(value, "the value"));
    Ok(())
}
