//! Rust source files, without their comments and their unit tests.

use std::fs;
use std::path::Path;

pub struct SourceFile {
    /// From the root of its crate, as `case/kind.rs`.
    pub path: String,
    /// The code, with every string left empty.
    pub code: String,
    /// The text of those strings.
    pub strings: Vec<String>,
}

impl SourceFile {
    pub fn new(path: &str, text: &str) -> Self {
        let mut file = Self { path: path.into(), code: String::new(), strings: Vec::new() };
        let mut rest = text.split("\nmod tests {").next().unwrap();
        while let Some(letter) = rest.chars().next() {
            let mut length = letter.len_utf8();
            if rest.starts_with("//") {
                length = rest.find('\n').unwrap_or(rest.len());
            } else if let Some(quote) =
                ["'\"'", r"'\\'", r#"'\"'"#].iter().find(|quote| rest.starts_with(**quote))
            {
                length = quote.len();
            } else if letter == '"' {
                let closing = string_end(&file.code, rest);
                file.strings.push(rest[1..closing].into());
                file.code += "\"\"";
                length = closing + 1;
            } else {
                file.code.push(letter);
            }
            rest = &rest[length..];
        }
        file
    }
}

/// The place of the quote that closes the string which opens `text`. The code `before` it tells whether the string is raw.
fn string_end(before: &str, text: &str) -> usize {
    let before_hashes = before.trim_end_matches('#');
    if before_hashes.ends_with('r') {
        let hashes = &before[before_hashes.len()..];
        return 1 + text[1..].find(&format!("\"{hashes}")).unwrap();
    }
    let mut place = 1;
    while text.as_bytes()[place] != b'"' {
        place += if text.as_bytes()[place] == b'\\' { 2 } else { 1 };
    }
    place
}

/// Every file of the crate whose root is in this `folder` of the project, in the order of their paths. Files of unit tests are left out.
pub fn files_under(folder: &str) -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut files = Vec::new();
    let mut unread = vec![root.clone()];
    while let Some(path) = unread.pop() {
        if path.is_dir() {
            unread.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs") {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            files.push(SourceFile::new(&name, &fs::read_to_string(&path).unwrap()));
        }
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}
