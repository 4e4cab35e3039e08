//! The live page: what it asks, what it is told, and who may ask.

mod gate;
mod order;
mod view;

pub use gate::is_from_the_page;
pub use order::{Document, Order, Role};
use serde_json::Value;
pub use view::View;

use crate::render::Templates;

pub static EXAMPLES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// It needs nothing but its own server.
pub const CONTENT_POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; \
    connect-src 'self'; frame-ancestors 'none'; base-uri 'none'";

/// `setup` tells the page's script of the systems, the examples and the files that were named.
pub fn page(setup: &Value, templates: &Templates) -> Result<String, String> {
    let (start, end) =
        include_str!("../../templates/serve/page.html").split_once("</head>").expect("the page has a head");
    let explainer = templates.render("html/head.html", minijinja::context! {})?;
    let style = include_str!("../../templates/serve/page.css");
    let scripts = [
        include_str!("../../templates/serve/editor.js"),
        include_str!("../../templates/serve/pane.js"),
        include_str!("../../templates/serve/page.js"),
    ];
    // A `</script>` in a user's file must not end the element.
    let (setup, scripts) = (setup.to_string().replace('<', "\\u003c"), scripts.concat());
    Ok(format!(
        "{start}{explainer}<style>\n{style}</style>\n<script type=\"application/json\" id=\"setup\">{setup}</script>\n<script>\n{scripts}</script>\n</head>{end}"
    ))
}
