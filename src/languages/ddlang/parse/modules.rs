//! Gives each `spec` and `implement` the items that follow it. Neither needs a closing word.

use crate::derivation::Failure;
use crate::languages::common::Parsed;
use crate::languages::ddlang::syntax::Item;

/// In a file that `only_declares`, a prototype may stand outside a `spec`.
pub fn grouped(flat: Vec<Item>, only_declares: bool) -> Parsed<Vec<Item>> {
    let (mut items, mut is_open) = (Vec::new(), false);
    for item in flat {
        let span = item.span();
        match (items.last_mut().filter(|_| is_open), item) {
            (Some(Item::Spec(module)), item @ Item::Prototype(_))
            | (Some(Item::Implement(module)), item @ (Item::Type(_) | Item::Routine(_))) => {
                module.span = module.span.to(span);
                module.items.push(item);
            }
            (Some(_), Item::Section(_)) => {}
            (Some(Item::Spec(module) | Item::Implement(module)), Item::EndOfModule(_)) => {
                (module.span, is_open) = (module.span.to(span), false)
            }
            (_, item @ (Item::Section(_) | Item::EndOfModule(_))) => return Err(stray(&item, &items)),
            (_, item @ Item::Prototype(_)) if !only_declares => return Err(stray(&item, &items)),
            (_, item) => {
                is_open = matches!(item, Item::Spec(_) | Item::Implement(_));
                items.push(item);
            }
        }
    }
    Ok(items)
}

/// The error for an item that only a module may hold.
fn stray(item: &Item, earlier: &[Item]) -> Box<Failure> {
    let module = earlier.iter().rposition(|item| matches!(item, Item::Spec(_) | Item::Implement(_)));
    Box::new(match (module.map(|place| &earlier[place..]), item) {
        (Some([Item::Spec(spec), intruder, ..]), _) => {
            Failure::new(intruder.span(), "a `spec` holds only prototypes")
                .label("this ends the `spec`, but more of it follows")
                .related(spec.header.span, "the `spec`")
                .help("a representation and the bodies of routines go after `implement … where`")
        }
        (_, Item::Prototype(head)) => Failure::new(head.name.span, "this routine has no body").help(
            "write its statements and `end fun` or `end proc`; only in a `spec` does a prototype stand alone",
        ),
        _ => Failure::new(item.span(), "no `spec` or `implement` is open here")
            .help("start one with `spec Name where`"),
    })
}
