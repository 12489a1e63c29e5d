//! Holds the programs to the API: a public call that can change something must be made by them, or
//! be excused by name.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::log::Log;
use super::search::Suite;

/// The text of a Rust file, or of all in a folder, but for those that are named in `except`.
fn read_sources(path: &Path, except: &[&str]) -> Vec<String> {
    if except.iter().any(|name| path.ends_with(name)) {
        Vec::new()
    } else if let Ok(entries) = fs::read_dir(path) {
        Vec::from_iter(entries.flat_map(|entry| read_sources(&entry.unwrap().path(), except)))
    } else {
        let is_rust = path.extension().is_some_and(|it| it == "rs");
        Vec::from_iter(is_rust.then(|| fs::read_to_string(path).unwrap()))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_part = |it: char| it.is_alphanumeric() || "_$".contains(it);
    text.split(move |it| !is_part(it))
        .filter(|word| !word.is_empty())
}

/// The names that users can import, from the modules that they can name.
fn exported_names(src: &Path) -> BTreeSet<String> {
    let root = fs::read_to_string(src.join("lib.rs")).unwrap();
    let modules = root
        .lines()
        .filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(';'));
    let modules = modules.filter_map(|name| fs::read_to_string(src.join(name).join("mod.rs")).ok());
    let text = String::from_iter(modules) + &root;
    let items = ["\npub use ", "\npub type ", "\npub struct "].into_iter();
    let items = items.flat_map(|start| text.split(start).skip(1));
    let names = items.flat_map(|item| words(item.split([';', '=']).next().unwrap()));
    names.map(String::from).collect()
}

/// `text` without what stands in angle brackets.
fn without_generics(text: &str) -> String {
    let mut depth = 0;
    let is_outside = |&it: &char| {
        depth += i32::from(it == '<');
        let is_outside = depth == 0;
        depth -= i32::from(it == '>');
        is_outside
    };
    text.chars().filter(is_outside).collect()
}

/// The public methods that take a `&mut` of anything or consume a driver, as `Owner::method`. This
/// leans on rustfmt: a block's header and each signature begin a line.
fn public_calls(
    source: &str,
    is_public: impl Fn(&str) -> bool,
    is_ours: impl Fn(&str) -> bool,
) -> Vec<String> {
    let mut calls = Vec::new();
    // The owner of the block that the line is in, and whether its methods need a `pub`.
    let mut block: Option<(String, bool)> = None;
    let lines = Vec::from_iter(source.lines().map(str::trim));
    for (number, (line, untrimmed)) in lines.iter().zip(source.lines()).enumerate() {
        let header = || {
            let last = lines[number..]
                .iter()
                .position(|it| it.contains(['{', ';']))
                .unwrap();
            lines[number..=number + last].join(" ")
        };
        let start = Vec::from_iter(words(line).take_while(|&word| word != "fn").take(4));
        if line.starts_with("//") {
            continue;
        } else if let ["impl", ..]
        | ["trait", ..]
        | ["pub", "trait", ..]
        | ["pub", _, "trait", ..] = start[..]
        {
            let header = without_generics(&header());
            let header = Vec::from_iter(words(&header).take_while(|&word| word != "where"));
            let at = header.iter().position(|&word| word == "for");
            block = match (&header[..], at) {
                (["pub", "trait", name, ..], _) if is_public(name) => {
                    Some((name.to_string(), false))
                }
                // Another crate's trait, such as embedded-hal's.
                (["impl", ..], Some(at)) if !is_ours(header[at - 1]) => {
                    let name = header[header.len() - 1];
                    (is_public(name) || name.starts_with('$'))
                        .then(|| (header[at - 1].into(), false))
                }
                (["impl", .., name], None) if is_public(name) || name.starts_with('$') => {
                    Some((name.to_string(), true))
                }
                _ => None,
            };
        } else if let (Some((owner, needs_pub)), Some((_, rest))) = (&block, line.split_once("fn "))
        {
            let name = words(rest).next().unwrap();
            let is_hidden =
                lines[number - 1] == "#[doc(hidden)]" || ["fmt", "format"].contains(&name);
            // An RGB chip's own methods are written on its alias.
            let is_alias = owner.starts_with("Lv5") && owner != "Lv5230bg";
            let owner = if is_alias { "Driver" } else { owner };
            let consumes = ["(self", "(mut self"]
                .iter()
                .any(|it| header().contains(it));
            let can_change =
                header().contains("&mut ") || consumes && ["Driver", "Lv5230bg"].contains(&owner);
            if (line.starts_with("pub ") || !needs_pub) && !is_hidden && can_change {
                calls.push(format!("{owner}::{name}"));
            }
        } else if untrimmed == "}" {
            block = None;
        }
    }
    calls
}

/// Checks the public calls in a `folder` of `src`, but for the files and folders in `except`.
///
/// `samples` has a call of each form, lest the search go blind. `excused` has calls and reasons.
pub fn check(
    suites: &[&Suite],
    (folder, except): (&str, &[&str]),
    samples: &[&str],
    excused: &[(&str, &str)],
) {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (exported, everything) = (exported_names(&src), read_sources(&src, &[]).concat());
    let declarations = everything.split("trait ").skip(1);
    let traits = BTreeSet::from_iter(declarations.filter_map(|rest| words(rest).next()));
    let calls_in = |it| {
        public_calls(
            it,
            |name| exported.contains(name),
            |name| traits.contains(name),
        )
    };
    let sources = read_sources(&src.join(folder), except);
    let mut missing = BTreeSet::from_iter(sources.iter().map(String::as_str).flat_map(calls_in));

    for &call in samples {
        assert!(missing.contains(call), "{call} is not among {missing:?}");
    }
    for &(call, _) in excused {
        assert!(
            missing.remove(call),
            "{call} is excused, but is no public call"
        );
    }
    let logs = suites.iter().flat_map(|suite| suite.logs());
    logs.flat_map(Log::calls)
        .for_each(|call| _ = missing.remove(&call));
    assert!(
        missing.is_empty(),
        "make these in `call!`, or excuse them: {missing:?}"
    );
}
