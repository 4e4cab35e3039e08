//! `derive handout`: a document with its derive blocks expanded.

mod block;

use std::path::Path;

use base64::Engine;
use clap::ValueEnum;

use super::arguments::Handout;
use super::format::{Format, refuse_pdf_name};
use super::input::read_bytes;
use super::output::{complain, print, protect, write_file};
use super::{Status, templates};
use crate::handout::markdown::{self, Markdown};
use crate::handout::{self, Fault, splice};
use crate::limits::MAX_SOURCE_BYTES;
use crate::render::latex::{self, Package};
use crate::render::{html, typst};
use crate::source::{Decoded, decode_verbatim};
use block::Expander;

pub fn handout(arguments: &Handout) -> Status {
    let path = &arguments.document;
    let about_file = |message: String| format!("{}: {message}", path.display());
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = match extension.as_str() {
        "tex" | "ltx" => Format::Latex,
        "typ" => Format::Typst,
        "md" | "markdown" => Format::Html,
        _ => return Err(about_file("a handout's name must end in .tex, .typ or .md".to_owned())),
    };
    if let Some(output) = &arguments.output {
        refuse_pdf_name(output, "LaTeX and Typst stay what they are, and Markdown becomes HTML")?;
    }
    let document = decode_verbatim(read_bytes(path).map_err(about_file)?)
        .map_err(|refusal| about_file(refusal.into_message()))?;
    let templates = templates::load(arguments.templates.as_deref())?;
    let mut expander = Expander::new(arguments, format, &templates);
    let expanded = match format {
        Format::Latex => expand_latex(&document, &mut expander),
        Format::Typst => expand_typst(&document, &mut expander),
        _ => expand_markdown(&document, &mut expander),
    }?;
    if expander.status != 0 {
        complain(&about_file("nothing is written".to_owned()));
        return Ok(expander.status);
    }
    match arguments.output.as_deref().filter(|output| *output != Path::new("-")) {
        None => print(expanded)?,
        Some(output) => {
            protect(
                &[expander.files_read, templates::files(arguments.templates.as_deref()), vec![path.clone()]]
                    .concat(),
                output,
            )?;
            write_file(output, &expanded)?;
        }
    }
    Ok(0)
}

impl Expander<'_> {
    fn placed(&self, fault: Fault) -> String {
        format!("{}:{}: {}", self.arguments.document.display(), fault.line, fault.message)
    }
}

fn expand_latex(document: &Decoded, expander: &mut Expander) -> Result<Vec<u8>, String> {
    let scan = handout::latex::scan(&document.text).map_err(|fault| expander.placed(fault))?;
    let loaded = scan.packages.iter().find_map(|package| Package::from_str(package, false).ok());
    expander.package = expander.arguments.style.or(loaded).unwrap_or_default();
    expander.is_beamer = scan.class == "beamer";
    let mut replacements: Vec<_> = scan
        .blocks
        .iter()
        .map(|block| (block.range.clone(), expander.expand(block).trim_end().to_owned() + "{}"))
        .collect();
    if let Some(first) = scan.blocks.first() {
        let start = scan.body_start.unwrap_or(first.range.start).min(first.range.start);
        replacements
            .insert(0, (start..start, scan.missing(&latex::preamble(expander.package, expander.templates)?)));
    }
    Ok(document.encode(&splice(&document.text, replacements)))
}

fn expand_typst(document: &Decoded, expander: &mut Expander) -> Result<Vec<u8>, String> {
    let blocks = handout::typst::blocks(&document.text).map_err(|fault| expander.placed(fault))?;
    let mut replacements =
        Vec::from_iter((!blocks.is_empty()).then_some((0..0, typst::preamble(expander.templates)?)));
    for (block, is_in_markup) in blocks {
        let mut call = expander.expand(&block);
        if !document.is_unicode() {
            // What is not ASCII is in strings, where an escape can stand for it.
            call = call
                .chars()
                .map(|c| if c.is_ascii() { c.to_string() } else { c.escape_unicode().to_string() })
                .collect();
        }
        // The `;` ends the call even if a bracket follows it.
        replacements.push((block.range, if is_in_markup { format!("#{call};") } else { call }));
    }
    Ok(document.encode(&splice(&document.text, replacements)))
}

fn expand_markdown(document: &Decoded, expander: &mut Expander) -> Result<Vec<u8>, String> {
    let (path, text) = (&expander.arguments.document, markdown::prepared(&document.text));
    let markdown = Markdown::read(&text).map_err(|fault| expander.placed(fault))?;
    let title = markdown
        .title()
        .unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    let expansions = markdown.blocks.iter().map(|block| expander.expand(block)).collect();
    let body = markdown.into_html(expansions, |address| embedded_image(path, address))?;
    Ok(html::page(&title, "article", &body, expander.templates)?.into())
}

/// A picture beside the document goes into the page. One on the web stays there.
fn embedded_image(document: &Path, address: &str) -> Result<String, String> {
    if address.contains(':') || address.starts_with("//") {
        return Ok(address.to_owned());
    }
    let path =
        document.with_file_name("").join(&*percent_encoding::percent_decode_str(address).decode_utf8_lossy());
    let about_image =
        |message: &str| format!("{}: the image {}: {message}", document.display(), path.display());
    let kind = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "svg" => "svg+xml".to_owned(),
        "jpg" => "jpeg".to_owned(),
        kind @ ("jpeg" | "png" | "gif" | "webp" | "avif") => kind.to_owned(),
        _ => return Err(about_image("a page can show SVG, PNG, JPEG, GIF, WebP and AVIF")),
    };
    let bytes = read_bytes(&path).map_err(|message| about_image(&message))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(about_image("it is too large to go into the page"));
    }
    Ok(format!("data:image/{kind};base64,{}", base64::prelude::BASE64_STANDARD.encode(bytes)))
}
