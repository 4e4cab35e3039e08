//! What the page starts with.

use std::path::Path;

use serde_json::{Value, json};

use super::desk::Desk;
use crate::cli::arguments::Serve;
use crate::cli::systems::{built_in_for, is_rule_file};
use crate::languages::SYSTEMS;
use crate::rulefile::{STARTER, extensions};
use crate::serve::EXAMPLES;

pub fn setup(arguments: &Serve, desk: &Desk) -> Value {
    let systems = SYSTEMS.iter().map(|own| json!({ "name": own.name, "language": own.language }));
    let starter = ("new.rules", &*STARTER.replace("NAME", "new"));
    let examples = EXAMPLES.iter().copied().chain([starter]).map(|(name, text)| {
        let (path, extension) = (Path::new(name), name.rsplit('.').next());
        let rules = EXAMPLES.iter().find(|(own, text)| {
            is_rule_file(Path::new(own)) && extensions(text).any(|own| Some(own) == extension)
        });
        let system = built_in_for(path).map(|own| own.name).or(rules.map(|(own, _)| *own));
        json!({ "name": name, "text": text, "system": system })
    });
    let phrase = &arguments.phrase;
    let valued = [("--given", &phrase.given), ("--against", &phrase.against)]
        .into_iter()
        .filter_map(|(name, value)| Some([name, value.as_ref()?]));
    let flags = [
        ("-e", phrase.expression.is_some() && phrase.given.is_none() && phrase.against.is_none()),
        ("--unify", arguments.input.unify),
    ];
    let words = flags.into_iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag).chain(valued.flatten());
    json!({
        "systems": systems.collect::<Vec<_>>(),
        "examples": examples.collect::<Vec<_>>(),
        "system": desk.system.map(|own| own.name),
        "expression": phrase.expression,
        "options": shlex::try_join(words).unwrap_or_default(),
        "evaluates": arguments.eval,
    })
}
