//! docs/hals.md quotes code that CI compiles, and names the versions that it is compiled against.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

const DOCS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../docs");

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("reading {}", path.display()))
}

fn page() -> Result<String> {
    read(&Path::new(DOCS).join("hals.md"))
}

/// A block of code, and the file that the last link before it leads to.
struct Recipe<'a> {
    file: PathBuf,
    code: &'a str,
}

impl Recipe<'_> {
    fn check_quoted(&self) -> Result<()> {
        let source = read(&self.file)?;
        let source: Vec<_> = source.lines().map(str::trim).collect();
        let code: Vec<_> = self.code.lines().map(str::trim).collect();
        ensure!(
            !code.is_empty() && source.windows(code.len()).any(|lines| lines == code),
            "{} does not hold these lines:\n{}",
            self.file.display(),
            self.code
        );
        Ok(())
    }

    fn check_version(&self, hal: &str, version: &str) -> Result<()> {
        let mut locks = self.file.ancestors().map(|it| it.join("Cargo.lock"));
        let lock = locks.find(|it| it.exists()).context("no Cargo.lock")?;
        let entry = format!("name = \"{hal}\"\nversion = \"{version}.");
        ensure!(
            read(&lock)?.contains(&entry),
            "{} does not lock {hal} at {version}",
            lock.display()
        );
        Ok(())
    }
}

fn recipes(text: &str) -> Result<Vec<Recipe<'_>>> {
    let parts: Vec<_> = text.split("```").collect();
    let mut recipes = Vec::new();
    for pair in parts.chunks_exact(2) {
        let (_, link) = pair[0].rsplit_once("](").context("a recipe has no link")?;
        let (file, _) = link.split_once(')').context("a link has no end")?;
        ensure!(file.ends_with(".rs"), "{file} is not Rust");
        let (_language, code) = pair[1].split_once('\n').context("a recipe is empty")?;
        let file = Path::new(DOCS).join(file);
        recipes.push(Recipe { file, code });
    }
    Ok(recipes)
}

/// The HAL and the version in a row that starts with `| [hal](#hal) | version |`.
fn hal_and_version(row: &str) -> Option<(&str, &str)> {
    let (hal, rest) = row.strip_prefix("| [")?.split_once(']')?;
    Some((hal, rest.split('|').nth(1)?.trim()))
}

fn check(page: &str) -> Result<()> {
    for recipe in recipes(page)? {
        recipe.check_quoted()?;
    }
    let rows: Vec<_> = page.lines().filter_map(hal_and_version).collect();
    ensure!(!rows.is_empty(), "the page has no table of HALs");
    for (hal, version) in rows {
        let mut sections = page.split("\n### ");
        let section = sections.find(|section| section.lines().next() == Some(hal));
        let recipes = recipes(section.unwrap_or_default())?;
        ensure!(!recipes.is_empty(), "{hal} has no recipe");
        for recipe in recipes {
            recipe.check_version(hal, version)?;
        }
    }
    Ok(())
}

#[test]
fn each_hal_has_a_recipe_that_is_compiled_against_its_version() -> Result<()> {
    check(&page()?)
}

#[test]
fn the_check_notices_a_page_that_has_drifted() -> Result<()> {
    let page = page()?;
    for (right, wrong, complaint) in [
        ("new_no_delay(", "new(", "does not hold these lines"),
        ("(#esp-hal) | ", "(#esp-hal) | 9", "does not lock esp-hal"),
        ("### esp-hal", "### other-hal", "esp-hal has no recipe"),
    ] {
        let failure = check(&page.replace(right, wrong)).expect_err(complaint);
        assert!(failure.to_string().contains(complaint), "{failure}");
    }
    Ok(())
}
