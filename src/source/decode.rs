//! Bytes to text, whichever editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::limits::MAX_SOURCE_BYTES;

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive (or a Word document, which is one)"),
    (b"PK\x05\x06", "an empty ZIP archive"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"\x7fELF", "a compiled program"),
    (b"\xd0\xcf\x11\xe0", "a Word document"),
    (b"{\\rtf", "a rich-text (RTF) document"),
    (b"\xff\xfe\0\0", "UTF-32 text"),
];

/// Text exactly as stored, with what it takes to store it the same way again.
pub struct Decoded {
    pub text: String,
    encoding: &'static Encoding,
    mark: Vec<u8>,
}

impl Decoded {
    /// Whether the file's encoding can hold every character.
    pub fn is_unicode(&self) -> bool {
        [UTF_8, UTF_16LE, UTF_16BE].contains(&self.encoding)
    }

    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mut bytes = self.mark.clone();
        if self.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            bytes.extend_from_slice(&self.encoding.encode(text).0);
        }
        bytes
    }
}

/// Why an input gets no judgement.
#[derive(Debug)]
pub enum Refusal {
    Unreadable(String),
    TooLarge,
}

impl Refusal {
    pub fn into_message(self) -> String {
        match self {
            Self::Unreadable(message) => message,
            Self::TooLarge => format!("this file is too large: the limit is {} MiB", MAX_SOURCE_BYTES >> 20),
        }
    }
}

/// Text with `\n` line ends and composed accents.
pub fn program_text(bytes: Vec<u8>) -> Result<String, Refusal> {
    let mut text = decode_verbatim(bytes)?.text;
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.ends_with('\u{1a}') {
        text.pop();
    }
    if !text.is_ascii() && !is_nfc(&text) {
        text = text.nfc().collect();
    }
    Ok(text)
}

pub fn decode_verbatim(bytes: Vec<u8>) -> Result<Decoded, Refusal> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Refusal::TooLarge);
    }
    decode(bytes).map_err(Refusal::Unreadable)
}

fn decode(mut body: Vec<u8>) -> Result<Decoded, String> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(start, _)| body.starts_with(start)) {
        return Err(format!("this is {kind}; save the program itself as plain UTF-8 text"));
    }
    let (marked, mark_length) = Encoding::for_bom(&body).unzip();
    let mark = body.drain(..mark_length.unwrap_or(0)).collect();
    let encoding = marked.filter(|&marked| marked != UTF_8).unwrap_or_else(|| guess(&body));
    let text = match encoding == UTF_8 {
        true => String::from_utf8(body).ok(),
        false => encoding.decode_without_bom_handling_and_without_replacement(&body).map(String::from),
    };
    match text {
        None => Err(format!("this is not valid {} text; save it as UTF-8", encoding.name())),
        Some(text) if text.contains('\0') => {
            Err("this is a binary file, not text: it holds a zero byte".to_owned())
        }
        Some(text) => Ok(Decoded { text, encoding, mark }),
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(512)];
    let mostly_zero =
        |first| 4 * start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > start.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ if looks_polish(bytes) => WINDOWS_1250,
        _ => WINDOWS_1252,
    }
}

/// In Windows-1252 the bytes of ł, ą, ś, ź and ż are signs that do not stand inside words.
fn looks_polish(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|pair| match *pair {
        [before, 0xBF] => before.is_ascii_alphabetic(),
        [0xB3 | 0xB9 | 0x9C | 0x9F | 0xA3 | 0x8C | 0xAF, after] => after.is_ascii_alphabetic(),
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_pages_are_told_apart() {
        for (text, encoding) in [("// długość", WINDOWS_1250), ("// ¿año?", WINDOWS_1252)] {
            assert_eq!(program_text(encoding.encode(text).0.into()).unwrap(), text);
        }
    }

    #[test]
    fn stored_text_is_written_back_byte_for_byte() {
        let files: [&[u8]; 4] = [b"\xef\xbb\xbfa\r\n", b"\xff\xfea\0\r\0", b"\0a\0b", b"a\xf1o \x81\r"];
        for bytes in files {
            let decoded = decode_verbatim(bytes.into()).unwrap();
            assert_eq!(decoded.encode(&decoded.text), bytes);
        }
    }
}
