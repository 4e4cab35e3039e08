//! Where the patterns of a rule bind names.

use super::pattern::{MetaId, Metas, Pattern};
use crate::rulefile::grammar::{Binder, Grammar};
use crate::rulefile::shape::{Call, Shape};

/// The way from a judgment down to a binder: the shape of each phrase on it, and which part comes next. It stops early
/// at a list, a context or a call, whose parts have no fixed places.
pub type Path = Vec<(Shape, usize)>;

/// For each binder of a phrase: the position of its names, that of its scope, and the metavariables for the names.
pub fn scopes_of(grammar: &Grammar, pattern: &Pattern) -> Vec<(usize, usize, Metas)> {
    let Pattern::Node(Shape::Phrase(constructor), parts) = pattern else { return Vec::new() };
    let binders = grammar.constructors[*constructor].binders.iter();
    let scope = |binder: &Binder| {
        let names = match (&parts[binder.part], binder.of_item) {
            (list @ Pattern::List(_), Some(position)) => {
                list.items().fold(0, |all, item| all | item.parts().get(position).unwrap_or(item).metas())
            }
            (whole, _) => whole.metas(),
        };
        (binder.part, binder.scope, names)
    };
    binders.map(scope).collect()
}

/// The shape of each phrase in a pattern that binds names, with the metavariables for those.
pub fn binders_in(grammar: &Grammar, pattern: &Pattern) -> Vec<(Shape, Metas)> {
    let mut found = Vec::new();
    pattern.walk(&mut |part| {
        if let Pattern::Node(shape, _) = part {
            found.extend(scopes_of(grammar, part).into_iter().map(|(_, _, names)| (*shape, names)));
        }
    });
    found
}

/// One for each phrase that binds the name.
pub fn paths_to(grammar: &Grammar, name: MetaId, pattern: &Pattern) -> Vec<Path> {
    let has_name = |names: Metas| names >> name & 1 == 1;
    if !binders_in(grammar, pattern).into_iter().any(|(_, names)| has_name(names)) {
        return Vec::new();
    }
    let binds_it = scopes_of(grammar, pattern).into_iter().any(|(_, _, names)| has_name(names));
    let (Pattern::Node(shape @ Shape::Phrase(_), parts), false) = (pattern, binds_it) else {
        return vec![Path::new()];
    };

    let mut paths = Vec::new();
    for (position, part) in parts.iter().enumerate() {
        paths.extend(
            paths_to(grammar, name, part).into_iter().map(|rest| [vec![(*shape, position)], rest].concat()),
        );
    }
    paths
}

/// The binders that an evaluation context of the conclusion can have over its hole, if the rule moves a phrase past them
/// or looks for a name under them, as `let x = v in E[x] → let x = v in E[v]` does.
pub fn binders_over_holes(grammar: &Grammar, conclusion: &Pattern) -> Vec<Shape> {
    fn outside_contexts(pattern: &Pattern) -> Metas {
        match pattern {
            Pattern::Node(Shape::Call(Call::Plug(_)), _) => 0,
            Pattern::Node(_, parts) => parts.iter().fold(0, |all, part| all | outside_contexts(part)),
            _ => pattern.metas(),
        }
    }
    let is_context = |pattern: &Pattern| matches!(pattern, Pattern::Node(Shape::Call(Call::Plug(_)), _));
    let has_nested_contexts = conclusion.has(|part| is_context(part) && part.parts()[1].has(is_context));
    if outside_contexts(conclusion) == 0 && !has_nested_contexts || !conclusion.has(is_context) {
        return Vec::new();
    }

    let mut shapes = Vec::new();
    for sort in grammar.named_sorts().filter(|&sort| grammar.hole(sort).is_some()) {
        for form in &grammar.sorts[sort].alternatives {
            let has_hole = |binder: &Binder| {
                form.holes().nth(binder.scope).is_some_and(|scope| grammar.hole(scope).is_some())
            };
            if grammar.constructors[form.constructor].binders.iter().any(has_hole) {
                shapes.push(Shape::Phrase(form.constructor));
            }
        }
    }
    shapes
}
