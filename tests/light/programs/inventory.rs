//! Holds the programs to the API: a public call that can change something must be drawn by them, or
//! be excused here by name.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::search::calls_made;

const EXCUSED: &[(&str, &str)] = &[
    ("Panel::leds_mut", "only lends the LEDs"),
    ("Iterator::next", "goes through what a scan found"),
    ("Chain::bus_mut", "only lends the bus"),
    ("Supply::assume_flushed", "has named cases"),
];

/// These have tests of their own.
const NOT_RGB: [&str; 3] = ["bus", "inverted.rs", "lv5230bg"];

fn read_sources(folder: &Path, sources: &mut Vec<String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if NOT_RGB.iter().any(|name| path.ends_with(name)) {
            continue;
        } else if path.extension().is_some_and(|it| it == "rs") {
            sources.push(fs::read_to_string(path).unwrap());
        } else if path.is_dir() {
            read_sources(&path, sources);
        }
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

/// The public methods that take a `&mut` of anything, as `Owner::method`. This leans on rustfmt: a
/// block's header and each signature begin a line.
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
            if (line.starts_with("pub ") || !needs_pub) && !is_hidden && header().contains("&mut ")
            {
                // A chip's own methods are written on its alias.
                let owner = if owner.starts_with("Lv5") {
                    "Driver"
                } else {
                    owner
                };
                calls.push(format!("{owner}::{name}"));
            }
        } else if untrimmed == "}" {
            block = None;
        }
    }
    calls
}

#[test]
fn the_programs_make_every_public_call_that_can_change_something() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (exported, mut sources) = (exported_names(&src), Vec::new());
    read_sources(&src, &mut sources);
    let everything = sources.concat();
    let declarations = everything.split("trait ").skip(1);
    let traits = BTreeSet::from_iter(declarations.filter_map(|rest| words(rest).next()));
    let is_ours = |name: &str| traits.contains(name);
    let calls = sources
        .iter()
        .flat_map(|it| public_calls(it, |name| exported.contains(name), is_ours));
    let public = BTreeSet::from_iter(calls);

    // One of each form, lest the search go blind.
    for call in [
        "Driver::fade_in",
        "Chain::probe_async",
        "Leds::fill",
        "SmartLedsWrite::write",
    ] {
        assert!(public.contains(call), "{call} is not among {public:?}");
    }
    let mut missing = public.clone();
    for (call, _) in EXCUSED {
        assert!(
            missing.remove(*call),
            "{call} is excused, but is no public call"
        );
    }
    // In the very programs that the tests run, until none is missing.
    for seed in 0..super::PROGRAMS.iter().map(|it| it.0).max().unwrap() {
        for &(count, start) in super::PROGRAMS {
            if seed < count && !missing.is_empty() {
                let made = calls_made(seed, start);
                missing.retain(|call| !made.contains(call));
            }
        }
    }
    assert!(
        missing.is_empty(),
        "make these in `call!`, or excuse them: {missing:?}"
    );
}
