//! A Markdown document as one HTML page, or as Markdown with a picture for each block.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use base64::Engine;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::NO_SLIDES;
use super::block::{Expander, Layout, Task};
use super::project::{Disk, copies, is_same, write_all};
use crate::cli::output::{print, warn};
use crate::cli::reading::{is_file, read_bytes};
use crate::document::{Document, Numbering};
use crate::handout::markdown::{self, Markdown};
use crate::handout::{Block, Fault, Folder, splice};
use crate::layout::{Page, Paper};
use crate::limits::MAX_SOURCE_BYTES;
use crate::render::{Setting, html, svg};
use crate::source::{Decoded, normalised};

/// A picture has judgments as large as the text of a web page, and fits its usual column.
const PICTURE_SIZE: f32 = 11.0;
const PICTURE_WIDTH: f32 = 500.0;

fn read(path: &Path) -> Result<Decoded, String> {
    let (disk, name) = Disk::around(path);
    disk.read(&name).map_err(|message| format!("{}: {message}", path.display()))
}

fn placed(path: &Path, fault: Fault) -> String {
    format!("{}:{}: {}", path.display(), fault.line, fault.message)
}

/// What each block gives. One that fails gives nothing.
fn expand_all(
    expander: &mut Expander,
    blocks: &[Block],
    typeset: impl Fn(&Document, Layout, &mut Numbering) -> Result<String, String>,
) -> Vec<String> {
    let (file, fills_in) = (&expander.arguments.document, expander.arguments.key);
    let (main_folder, mut numbering) = (&file.with_file_name(""), Numbering::default());
    if blocks.is_empty() {
        expander.warn_of_no_blocks();
    }
    let typeset = |document: &Document, layout: Layout, numbering: &mut Numbering| match layout.slides {
        true => Err(NO_SLIDES.to_owned()),
        false => typeset(document, layout, numbering),
    };
    let expand =
        |block| expander.expand(Task { block, file, main_folder, fills_in }, &mut numbering, typeset);
    blocks.iter().map(expand).map(Option::unwrap_or_default).collect()
}

pub fn as_page(expander: &mut Expander) -> Result<(), String> {
    let (path, templates) = (&expander.arguments.document, expander.templates);
    let text = markdown::prepared(&read(path)?.text);
    let markdown = Markdown::read(&text).map_err(|fault| placed(path, fault))?;
    let expansions = expand_all(expander, &markdown.blocks, |document, layout, numbering| {
        html::body(document, false, layout.size, templates, numbering)
    });
    let embedded = |address: &str| Ok((address.to_owned(), embedded_image(path, address)?));
    let images: BTreeMap<_, _> =
        markdown.images().into_iter().map(embedded).collect::<Result<_, String>>()?;
    let page = markdown
        .into_page(expansions, |address| images.get(address).map_or(address, String::as_str).to_owned());
    page.warnings.into_iter().for_each(|fault| warn(&placed(path, fault)));
    let title =
        page.title.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    let html = html::page(&title, "article", &page.body, templates)?;
    match expander.output() {
        _ if expander.gives_up() => Ok(()),
        None => print(html),
        Some(output) => write_all(&[(output.to_owned(), html.into())], vec![path.clone()], expander),
    }
}

pub fn with_pictures(expander: &mut Expander) -> Result<(), String> {
    let (path, templates) = (&expander.arguments.document, expander.templates);
    let document = read(path)?;
    let text = markdown::prepared(&document.text);
    let markdown = Markdown::read(&text).map_err(|fault| placed(path, fault))?;
    let pictures = expand_all(expander, &markdown.blocks, |document, layout, numbering| {
        let page = Page::sheet(Paper::default(), false, layout.width.or(Some(PICTURE_WIDTH)));
        let page = page
            .with_size(layout.size.or(Some(PICTURE_SIZE)))
            .or_else(|error| layout.size.map_or(Ok(page), |_| Err(error)))?;
        let setting = Setting {
            page,
            size: layout.size,
            is_plain: false,
            is_fragment: true,
            is_slides: false,
            package: Default::default(),
        };
        svg::render(document, setting, templates, numbering)
    });
    if expander.gives_up() {
        return Ok(());
    }
    // On standard output, the result is taken to stand where its source does.
    let result = expander.output().unwrap_or(path);
    let (folder, stem) =
        (result.with_file_name(""), result.file_stem().unwrap_or_default().to_string_lossy());
    let address =
        utf8_percent_encode(&stem, const { &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.') });
    let link = |(index, block): (usize, &Block)| {
        // Pandoc would print a description in the brackets as a caption.
        let image = format!("![]({address}-trees/{}.svg \"{}\")", index + 1, description(block));
        (block.range.clone(), as_paragraph(&image, block, &text))
    };
    let expanded = document.encode(&splice(&document.text, markdown.blocks.iter().enumerate().map(link)));
    let picture = |(index, svg): (usize, String)| {
        (folder.join(format!("{stem}-trees/{}.svg", index + 1)), svg.into_bytes())
    };
    let mut files: Vec<_> = pictures.into_iter().enumerate().map(picture).collect();
    let (disk, _) = Disk::around(path);
    let images: Vec<_> = markdown.images().into_iter().filter_map(local_path).collect();
    if !is_same(&folder, &disk.0) {
        files.extend(copies(&disk, &images, &folder)?);
    }
    let inputs = images.iter().map(|image| disk.0.join(image)).chain([path.clone()]).collect();
    match expander.output() {
        Some(output) => files.insert(0, (output.to_owned(), expanded)),
        None => print(expanded)?,
    }
    write_all(&files, inputs, expander)
}

/// A fence may touch the text around it, but an image there would run into that text.
fn as_paragraph(image: &str, block: &Block, text: &str) -> String {
    let (before, after) = (&text[..block.range.start], &text[block.range.end..]);
    let gap = |neighbour: Option<&str>| {
        let touches = before.ends_with('\n') && neighbour.is_some_and(|line| !line.trim().is_empty());
        if touches { "\n" } else { "" }
    };
    [gap(before.lines().next_back()), image, gap(after.lines().nth(1))].concat()
}

/// For a reader who cannot see the picture.
fn description(block: &Block) -> &'static str {
    if block.words.starts_with("rules") { "Inference rules" } else { "A derivation" }
}

/// None for an address on the web, or from the root of a site.
fn local_path(address: &str) -> Option<PathBuf> {
    let is_local = !address.contains(':') && !address.starts_with('/') && !address.is_empty();
    is_local.then(|| normalised(Path::new(&*percent_decode_str(address).decode_utf8_lossy())))
}

/// A picture beside the document goes into the page. Any other stays where it is.
fn embedded_image(document: &Path, address: &str) -> Result<String, String> {
    let decoded = PathBuf::from(&*percent_decode_str(address).decode_utf8_lossy());
    let path = document.with_file_name("").join(decoded);
    if address.contains(':') || address.starts_with("//") {
        return Ok(address.to_owned());
    } else if !is_file(&path) {
        warn(&format!(
            "{}: the image `{address}` is no file here, so the page keeps its address",
            document.display()
        ));
        return Ok(address.to_owned());
    }
    let about_image =
        |message: &str| format!("{}: the image {}: {message}", document.display(), path.display());
    let kind = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "svg" => "svg+xml".to_owned(),
        "jpg" => "jpeg".to_owned(),
        kind @ ("jpeg" | "png" | "gif" | "webp" | "avif") => kind.to_owned(),
        _ => {
            warn(&about_image(
                "only SVG, PNG, JPEG, GIF, WebP and AVIF go into the page, so it keeps the address",
            ));
            return Ok(address.to_owned());
        }
    };
    let bytes = read_bytes(&path).map_err(|message| about_image(&message))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(about_image("it is too large to go into the page"));
    }
    Ok(format!("data:image/{kind};base64,{}", base64::prelude::BASE64_STANDARD.encode(bytes)))
}
