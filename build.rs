//! Copies README.md and docs/*.md into `OUT_DIR` for rustdoc. It generates no code, and nothing
//! but `cargo doc` reads the copies.
//!
//! The pages link to each other as files, which works on a git host. rustdoc copies no files, so
//! here each link becomes a link to a module, and each picture is embedded.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=README.md");
    println!("cargo::rerun-if-changed=docs");
    // A vendored copy without its manual must still build.
    let Ok(manual) = fs::read_dir("docs") else {
        return Ok(());
    };
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());

    let copy = |folder: &str, name: &str| {
        let page = fs::read_to_string(format!("{folder}{name}"))?;
        fs::write(out.join(name), for_rustdoc(&page, folder))
    };
    copy("", "README.md")?;
    for entry in manual {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".md") && !name.starts_with('.') {
            copy("docs/", &name)?;
        }
    }
    Ok(())
}

/// Rewrites the links of a page in `folder`, and leaves its code blocks alone.
fn for_rustdoc(page: &str, folder: &str) -> String {
    let parts = page.split("```").enumerate().map(|(index, part)| {
        if index % 2 == 0 {
            rewrite_definitions(&rewrite_inline_links(part, folder), folder)
        } else {
            part.to_owned()
        }
    });
    parts.collect::<Vec<_>>().join("```")
}

/// Rewrites each `[label](target)`. A file that rustdoc has no page for is named, not linked.
fn rewrite_inline_links(mut text: &str, folder: &str) -> String {
    let mut done = String::new();
    while let Some([before, label, target, after]) = split_at_link(text) {
        let path = from_root(target, folder);
        done += before;
        done += &match in_rustdoc(target, folder) {
            Some(target) => format!("[{label}]({target})"),
            None if path.ends_with(label.trim_matches('`')) => format!("`{path}`"),
            None => format!("{label} (`{path}`)"),
        };
        text = after;
    }
    done + text
}

fn split_at_link(text: &str) -> Option<[&str; 4]> {
    let (left, right) = text.split_once("](")?;
    let (before, label) = left.rsplit_once('[')?;
    let (target, after) = right.split_once(')')?;
    Some([before, label, target, after])
}

/// Rewrites each line of the form `[label]: target`.
fn rewrite_definitions(text: &str, folder: &str) -> String {
    let rewritten = |line: &str| {
        let (label, target) = line.strip_prefix('[')?.split_once("]: ")?;
        let target = in_rustdoc(target.trim_end(), folder)?;
        Some(format!("[{label}]: {target}\n"))
    };
    text.split_inclusive('\n')
        .map(|line| rewritten(line).unwrap_or_else(|| line.to_owned()))
        .collect()
}

/// What stands for `target` in rustdoc, if anything does.
fn in_rustdoc(target: &str, folder: &str) -> Option<String> {
    if target.starts_with('#') || target.contains("://") {
        return Some(target.to_owned());
    }
    let target = from_root(target, folder);
    let (path, heading) = target.split_at(target.find('#').unwrap_or(target.len()));
    let between = |start, end| path.strip_prefix(start)?.strip_suffix(end);

    if path == "README.md" {
        Some(format!("crate{heading}"))
    } else if let Some(page) = between("docs/", ".md") {
        let module = page.replace('-', "_");
        Some(format!("crate::manual::{module}{heading}"))
    } else if let Some(module) = between("src/", "/mod.rs") {
        Some(format!("crate::{module}{heading}"))
    } else if path.ends_with(".svg") {
        embedded(Path::new(path)).ok()
    } else {
        None
    }
}

fn from_root(target: &str, folder: &str) -> String {
    match target.strip_prefix("../") {
        Some(path) => path.to_owned(),
        None => format!("{folder}{target}"),
    }
}

/// A picture as a `data:` URL.
fn embedded(svg: &Path) -> io::Result<String> {
    let mut url = String::from("data:image/svg+xml,");
    for byte in fs::read(svg)? {
        if byte.is_ascii_alphanumeric() || b"-./=".contains(&byte) {
            url.push(byte.into());
        } else {
            url += &format!("%{byte:02X}");
        }
    }
    Ok(url)
}
