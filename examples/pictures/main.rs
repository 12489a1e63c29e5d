//! Draws the manual's pictures from the simulator, into `docs/images`.
//!
//! ```sh
//! cargo run --example pictures --features graphics
//! ```

mod lights;
mod sign;
#[allow(dead_code, reason = "its `main` is not used here")]
#[path = "../wall.rs"]
mod wall;
mod waveform;

use std::error::Error;
use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/images");
    fs::write(folder.join("lights.svg"), lights::draw()?)?;
    fs::write(folder.join("sign.svg"), sign::draw()?)?;
    fs::write(folder.join("two-wire.svg"), waveform::draw()?)?;
    Ok(())
}

fn svg(width: usize, height: usize, body: &[String]) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-family='monospace' font-size='13' fill='#ccc'>\n\
         <rect width='{width}' height='{height}' rx='8' fill='#111'/>\n{}\n</svg>\n",
        body.join("\n")
    )
}

fn label(x: usize, y: usize, anchor: &str, text: &str) -> String {
    format!("<text x='{x}' y='{y}' text-anchor='{anchor}'>{text}</text>")
}
