//! `.ci/firmware` and `.ci/bench` build the images and then call this.

use std::env;
use std::path::Path;

use anyhow::{Result, bail};
use lv52xx_checker::{bench, panics};

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["bench", ref arguments @ ..] => bench::run(arguments),
        ["panics", rustdoc_json] => panics::check(Path::new(rustdoc_json)),
        _ => bail!("run .ci/bench or .ci/firmware"),
    }
}
