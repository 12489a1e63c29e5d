//! Writes new figures into the text of docs/performance.md.

use anyhow::{Context, Result};

use super::table::Table;

/// Replaces the name of the compiler, and each table by the one with the same first heading.
pub fn record(page: &str, compiler: &str, tables: &[Table]) -> Result<String> {
    let mut paragraphs: Vec<_> = page.trim_end().split("\n\n").map(String::from).collect();
    let mut replace = |start: &str, text: String| {
        let old = paragraphs.iter_mut().find(|it| it.starts_with(start));
        *old.with_context(|| format!("the page needs a paragraph that begins `{start}`"))? = text;
        anyhow::Ok(())
    };
    replace("Built with ", format!("Built with {compiler}."))?;
    for table in tables {
        let text = table.to_string().trim_end().into();
        replace(&format!("| {} ", table.headings[0]), text)?;
    }
    Ok(paragraphs.join("\n\n") + "\n")
}

#[cfg(test)]
mod tests {
    use super::super::table::{Figure, Row};
    use super::*;

    fn table(heading: &'static str) -> Table {
        Table {
            headings: vec![heading, "RAM"],
            rows: vec![Row::new("Wall", [Figure::bytes(9)])],
        }
    }

    #[test]
    fn the_text_between_the_figures_stays() {
        let page = "Intro\n\n| Chip | Old |\n| Gone | 1 B |\n\nA note\n\nBuilt with rustc 1.\n";
        assert_eq!(
            record(page, "rustc 2", &[table("Chip")]).unwrap(),
            "Intro\n\n| Chip | RAM |\n| ---- | --: |\n| Wall | 9 B |\n\nA note\n\nBuilt with rustc 2.\n"
        );
        assert!(record(page, "rustc 2", &[table("Bus")]).is_err());
    }
}
