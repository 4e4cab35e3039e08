//! Styled text as HTML.

use std::fmt::Write;

use crate::render::escape;
use crate::text::{Ink, Link, Run, Text};

pub fn markup(text: &Text) -> String {
    let mut html = String::new();
    let runs: Vec<_> = text.runs().collect();
    for stretch in runs.chunk_by(|first, second| first.style.output == second.style.output) {
        html += if stretch[0].style.output { "<span class=\"output\">" } else { "" };
        for linked in stretch.chunk_by(|first, second| first.style.link == second.style.link) {
            push_linked(&mut html, linked);
        }
        html += if stretch[0].style.output { "</span>" } else { "" };
    }
    html
}

fn push_linked(html: &mut String, runs: &[Run]) {
    let _ = match runs[0].style.link {
        Link::None => return runs.iter().for_each(|run| push_run(html, run)),
        Link::Digest(digest) => {
            let size = runs[0].text.len();
            let _ = write!(
                html,
                r#"<input aria-label="blank" autocapitalize="off" spellcheck="false" size="{size}" data-digest="{digest}">"#
            );
            return;
        }
        Link::Name(index) => write!(html, r#"<a data-name="{index}">"#),
        Link::Piece(number) => write!(html, r##"<a href="#derive-piece-{number}">"##),
    };
    runs.iter().for_each(|run| push_run(html, run));
    *html += "</a>";
}

fn push_run(html: &mut String, run: &Run) {
    let (open, close) = tags(run.style.ink);
    let (lower, raise) = if run.style.subscript { ("<sub>", "</sub>") } else { ("", "") };
    // Few systems have a font with the script letter.
    let shown: String =
        run.characters().map(|character| if character == '𝒟' { 'D' } else { character }).collect();
    html.extend([lower, open, &escape(&shown), close, raise]);
}

fn tags(ink: Ink) -> (&'static str, &'static str) {
    match ink {
        Ink::Word | Ink::Rule | Ink::Blank => ("", ""),
        Ink::Variable => ("<i>", "</i>"),
        Ink::Strong => ("<b>", "</b>"),
        Ink::Aside => ("<small>", "</small>"),
        Ink::Code => ("<code>", "</code>"),
        Ink::Keyword => (r#"<code class="keyword">"#, "</code>"),
        Ink::Comment => (r#"<code class="comment">"#, "</code>"),
        Ink::Culprit => (r#"<code class="culprit">"#, "</code>"),
        Ink::Answer => (r#"<code class="answer">"#, "</code>"),
        Ink::Infer => (r#"<b class="infer">"#, "</b>"),
        Ink::Check => (r#"<b class="check">"#, "</b>"),
        Ink::Switch => (r#"<b class="switch">"#, "</b>"),
        Ink::Good => (r#"<b class="good">"#, "</b>"),
        Ink::Bad => (r#"<b class="bad">"#, "</b>"),
    }
}
