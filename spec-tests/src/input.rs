//! The one place that reads and decodes users' files.

use crate::protocol::oracle::guarded;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use stepwright_kernel::{Language, Program, limits};

/// A source text of the largest size takes this much in UTF-32.
const FILE_BYTES: usize = 4 * limits::SOURCE_BYTES;

/// Reads a file, or standard input for `-`.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = || -> Result<Vec<u8>> {
        ensure!(path == "-" || !path.is_dir(), "it is a folder, and a file is needed here");
        let file: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        file.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() <= FILE_BYTES, limits::passed("the size of a file in bytes", FILE_BYTES));
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Decodes UTF-8, UTF-16 or UTF-32 to text with `\n` line ends and no byte-order mark.
///
/// A legacy code page cannot be told from the bytes. Such a file is let in only if its `meaning` does not depend on
/// what those bytes stand for, as when they are all in comments.
pub(crate) fn decode<M: PartialEq>(name: &str, bytes: &[u8], meaning: impl Fn(&str) -> Option<M>) -> Result<String> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes, meaning),
    };
    text.map(|text| tidy(&text)).with_context(|| format!("cannot read {name}"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<Result<String, _>>().ok();
    text.filter(|_| rest.is_empty()).context("it starts as UTF-16, but is cut short or is not text")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text = units.iter().copied().map(unit).map(char::from_u32).collect::<Option<String>>();
    text.filter(|_| rest.is_empty()).context("it starts as UTF-32, but is cut short or is not text")
}

fn utf8<M: PartialEq>(bytes: &[u8], meaning: impl Fn(&str) -> Option<M>) -> Result<String> {
    let offset = match str::from_utf8(bytes) {
        Ok(text) => return Ok(text.to_owned()),
        Err(error) => error.valid_up_to(),
    };
    ensure!(!bytes.contains(&0), "it is a binary file, not text");
    let lossy = String::from_utf8_lossy(bytes);
    let [one, other] = ["é", "ü"].map(|guess| meaning(&tidy(&lossy.replace(char::REPLACEMENT_CHARACTER, guess))));
    if one.is_some() && one == other {
        return Ok(lossy.into_owned());
    }
    let line = bytes[..offset].iter().filter(|byte| **byte == b'\n').count() + 1;
    bail!(
        "it is not UTF-8 (the first such byte is 0x{:02X}, on line {line}), perhaps a legacy code page such as \
         Windows-1252: save it as UTF-8",
        bytes[offset]
    )
}

/// Drops the marks that editors leave at either end, and ends lines with `\n`.
fn tidy(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.contains('\n') { text.replace("\r\r\n", "\n").replace("\r\n", "\n") } else { text.replace('\r', "\n") }
}

/// Reads a program and every file that it imports, with every name relative to a folder. An import that is not there
/// is left for the language to reject.
pub(crate) fn read_program_in(
    folder: &Path,
    path: &Path,
    language: &dyn Language,
    edition: Option<String>,
) -> Result<Program> {
    program_from(&read_bytes(&folder.join(path))?, folder, path, language, edition)
}

/// Likewise, when the program's own file has been read.
pub(crate) fn program_from(
    bytes: &[u8],
    folder: &Path,
    path: &Path,
    language: &dyn Language,
    edition: Option<String>,
) -> Result<Program> {
    let text_of = |path: &Path, bytes: &[u8]| {
        decode(&folder.join(path).to_string_lossy(), bytes, |text| {
            let mut program = Program::new(text);
            program.edition = edition.clone();
            guarded(|| language.reprint(&program)).ok()
        })
    };
    let name = path.to_string_lossy().into_owned();
    let [_, itself] = Program::import_candidates("", &name);
    let mut program = Program::new(text_of(path, bytes)?);
    let mut pending = vec![(name.clone(), program.source.clone())];
    while let Some((importer, text)) = pending.pop() {
        limits::check_size(&program).map_err(|refusal| anyhow!("{name}: {refusal}"))?;
        for written in guarded(|| Ok(language.imports(&text))).unwrap_or_default() {
            let found =
                Program::import_candidates(&importer, &written).into_iter().find(|file| folder.join(file).is_file());
            if let Some(file) = found.filter(|file| *file != itself && !program.files.contains_key(file)) {
                let text = text_of(Path::new(&file), &read_bytes(&folder.join(&file))?)?;
                program.files.insert(file.clone(), text.clone());
                pending.push((file, text));
            }
        }
    }
    program.path = (path != "-").then_some(name);
    program.edition = edition;
    Ok(program)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Result<String, String> {
        let without_comment = |text: &str| text.split('#').next().map(str::to_owned);
        decode("f", bytes, without_comment).map_err(|error| format!("{error:#}"))
    }

    #[test]
    fn every_unicode_form_reads_as_the_clean_file() {
        for saved in ["a é\n𝄞\n", "\u{FEFF}a é\r\n𝄞\r\n", "\u{FEFF}a é\r𝄞\r", "a é\r\n𝄞\r\n\u{1A}"] {
            let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big] {
                assert_eq!(decoded(bytes).unwrap(), "a é\n𝄞\n");
            }
        }
        let wide: Vec<u8> = "\u{FEFF}é".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        assert_eq!(decoded(&wide).unwrap(), "é");
    }

    #[test]
    fn a_code_page_is_let_in_only_where_it_cannot_matter() {
        assert_eq!(decoded(b"a # caf\xE9").unwrap(), "a # caf\u{FFFD}");
        assert!(decoded(b"a\ncaf\xE9 # b").unwrap_err().contains("0xE9, on line 2"));
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert!(decoded(b"\x89PNG\0\0").unwrap_err().contains("binary"));
        assert!(decoded(b"\xFF\xFEa\0b").unwrap_err().contains("UTF-16"));
    }
}
