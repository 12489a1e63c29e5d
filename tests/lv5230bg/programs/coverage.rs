//! A call that is added to the driver must be added to the programs, or excused here.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::calls::{FLUSHES, GRAPHICS, MOVING, OTHER_ACTIONS, STILL};

/// Each call that the programs do not draw, and why.
const EXCUSED: [(&str, &str); 1] = [("release", "it ends the driver, and sends nothing")];

/// The methods in `source` that take the driver by value or by `&mut`, and those of a canvas as
/// `canvas.name`. It relies on rustfmt's indentation.
fn calls_in(source: &str) -> Vec<String> {
    let mut calls = Vec::new();
    for block in source.split("\nimpl").skip(1) {
        let (header, body) = block.split_once('{').unwrap();
        let prefix = match header {
            _ if header.contains("Lv5230bg") => "",
            _ if header.contains("Canvas") => "canvas.",
            _ => continue,
        };
        let body = body.split("\n}").next().unwrap();
        let in_trait = header.contains(" for ");
        let public = [
            "\n    pub fn ",
            "\n    pub async fn ",
            "\n    pub const fn ",
        ];
        let starts = if in_trait {
            &["\n    fn "][..]
        } else {
            &public
        };
        for method in starts.iter().flat_map(|start| body.split(start).skip(1)) {
            let name = method.split(['<', '(']).next().unwrap();
            let receiver = method.split_once('(').unwrap().1.trim_start();
            if ["&mut self", "mut self", "self"]
                .iter()
                .any(|it| receiver.starts_with(it))
            {
                calls.push(format!("{prefix}{name}"));
            }
        }
    }
    calls
}

fn calls_under(path: &Path) -> Vec<String> {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        entries
            .flat_map(|it| calls_under(&it.unwrap().path()))
            .collect()
    } else {
        calls_in(&fs::read_to_string(path).unwrap())
    }
}

#[test]
fn the_programs_draw_every_call_that_changes_or_sends_state() {
    let setters = [STILL, GRAPHICS, MOVING].into_iter().flatten();
    let actions = [FLUSHES, OTHER_ACTIONS].into_iter().flatten();
    let listed: BTreeSet<_> = setters
        .flat_map(|setter| [setter.names[0].to_owned(), setter.names.join(".")])
        .chain(actions.flat_map(|action| action.names).map(|&it| it.into()))
        .chain(EXCUSED.map(|(name, _)| name.into()))
        .collect();

    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/lv5230bg");
    let mut public = BTreeSet::from_iter(calls_under(&source));
    if GRAPHICS.is_empty() {
        public.retain(|it| !it.ends_with("draw_iter") && !it.ends_with("fill_solid"));
    }
    let missing = Vec::from_iter(public.difference(&listed));
    assert!(missing.is_empty(), "add {missing:?} to calls.rs");
    let unknown = Vec::from_iter(listed.difference(&public));
    assert!(unknown.is_empty(), "the driver has no {unknown:?}");
}

#[test]
fn a_call_is_found_however_it_is_declared() {
    let source = "
impl<B: Bus> Lv5230bg<B>
where
    B: Send,
{
    pub fn getter(&self) {}
    fn private(&mut self) {}
    pub(super) fn internal(&mut self) {}
    pub const fn setter(&mut self) {}
    pub async fn long<P: Pin>(
        &mut self,
    ) {}
    pub fn consuming(self) {}
}
impl Scroll {
    pub fn other(&mut self) {}
}
impl DrawTarget for Canvas<'_> {
    fn draw(&mut self) {}
}";
    assert_eq!(
        calls_in(source),
        ["consuming", "long", "setter", "canvas.draw"]
    );
}
