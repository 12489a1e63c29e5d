//! Searches the images of `tests/firmware/no-panic` for a way into the panic handler.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::image::Image;

const HANDLER: &str = "rust_begin_unwind";
/// Every panic that can be raised on this target goes through here to the handler.
const DISPATCH: &str = "core::panicking::panic_fmt";
/// What any `async fn` calls if it is polled again after it has finished.
const RESUMED: &str = "panic_const_async_fn_resumed";

const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../no-panic/src");

pub fn check(rustdoc_json: &Path) -> Result<()> {
    let operations = public_operations(rustdoc_json)?;
    let unused = unused(&operations)?;
    ensure!(
        unused.is_empty(),
        "add these to tests/firmware/no-panic: {unused:?}"
    );
    println!("the images call all {} public operations", operations.len());

    let blocking = disassemble("no_panic_blocking")?;
    ensure!(
        !blocking.contains(HANDLER),
        "blocking code can panic:\n{}",
        blame(&blocking)
    );
    println!("no_panic_blocking: the panic handler is not even linked");

    let asynchronous = disassemble("no_panic_async")?;
    ensure!(
        raisers(&asynchronous).is_empty(),
        "async code can panic:\n{}",
        blame(&asynchronous)
    );
    println!("no_panic_async: no panic but for polling a finished future");

    let control = disassemble("no_panic_control")?;
    ensure!(
        control.contains(HANDLER),
        "the handler is missing from the control"
    );
    let found = raisers(&control);
    ensure!(
        found.iter().eq(&["core::panicking::panic_bounds_check"]),
        "the search found {found:?} in the control"
    );
    println!("no_panic_control: its planted panic was found");
    Ok(())
}

fn disassemble(name: &str) -> Result<String> {
    let code = Image::open(name)?.disassemble()?;
    ensure!(
        code.contains("<end_of_calls>:"),
        "the compiler cut {name} short"
    );
    Ok(code)
}

/// The functions with a branch to one whose name ends in `callee`.
fn callers<'a>(code: &'a str, callee: &str) -> BTreeSet<&'a str> {
    let branch = format!("{callee}>");
    let mut function = "";
    let mut callers = BTreeSet::new();
    for line in code.lines() {
        if let Some((_, name)) = line
            .strip_suffix(">:")
            .and_then(|line| line.split_once('<'))
        {
            // Labels that begin with `$` only set data apart from code.
            function = if name.starts_with('$') {
                function
            } else {
                name
            };
        } else if line.contains(&branch) {
            callers.insert(function);
        }
    }
    callers
}

/// The functions that start a panic, other than the one for a finished future.
fn raisers(code: &str) -> BTreeSet<&str> {
    let mut raisers = &callers(code, HANDLER) | &callers(code, DISPATCH);
    raisers.retain(|name| *name != DISPATCH && !name.ends_with(RESUMED));
    raisers
}

fn blame(code: &str) -> String {
    let line = |raiser| format!("{raiser}, called by {:#?}\n", callers(code, raiser));
    raisers(code).into_iter().map(line).collect()
}

/// The names of the library's public functions, less the field accessors of register values.
fn public_operations(rustdoc_json: &Path) -> Result<BTreeSet<String>> {
    let docs: Value = serde_json::from_slice(&fs::read(rustdoc_json)?)?;
    let items = docs["index"]
        .as_object()
        .context("rustdoc's format has changed")?;
    let operations: BTreeSet<_> = items
        .values()
        .filter(|item| item["inner"]["function"].is_object() && item["visibility"] == "public")
        .filter(|item| {
            let file = item["span"]["filename"].as_str().unwrap_or_default();
            item["crate_id"] == 0 && !file.contains("registers") && !file.ends_with("fields.rs")
        })
        .filter_map(|item| item["name"].as_str().map(String::from))
        .collect();
    ensure!(operations.contains("flush"), "rustdoc's format has changed");
    Ok(operations)
}

/// Goes by name, so it catches a new operation but not an old name on a new type.
fn unused(operations: &BTreeSet<String>) -> Result<Vec<&String>> {
    let mut source = String::new();
    for entry in fs::read_dir(SOURCES)? {
        let path = entry?.path();
        if path.is_file() {
            source += &fs::read_to_string(path)?;
        }
    }
    let is_called = |name| {
        [" {}(", ".{}(", ":{}(", ".{}::<", ":{}::<"]
            .iter()
            .any(|call| source.contains(&call.replace("{}", name)))
    };
    Ok(operations.iter().filter(|name| !is_called(name)).collect())
}
